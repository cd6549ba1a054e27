/* The console as a channel: input is edited a line at a time, and Ctrl-C mutes the output. */
#pragma once

#include "interp/channel.h"

/* Call for each run, so that it inherits nothing that the last one left unread. */
struct channel *terminal_open(void);
/*
 * Asks the serial terminal for its size, if that is being typed on. The answer comes among the
 * keys, so nothing waits for a terminal that gives none.
 */
void terminal_measure(void);
