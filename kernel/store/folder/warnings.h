/* Warnings about the stick as it was last read. The link may read it before the console does. */
#pragma once

#include "interp/sink.h"

void warnings_start(struct sink *console);
/* Returns where to write the warnings that take the place of the last ones. */
struct sink *warnings_renew(void);
/*
 * The console hears each set of warnings once, and so does each host that connects, for which
 * `notes` is NULL. `trouble` is why the stick cannot be read now, or NULL.
 */
void warnings_give(struct sink *notes, const char *trouble);
