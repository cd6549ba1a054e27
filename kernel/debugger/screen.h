/* The debugger's picture: a heading, the language's view, the latest output and a message. */
#pragma once

#include "kernel/debugger/replay.h"

/* `ending` is how the last move ended, as travel_to gave it. */
void screen_draw(struct replay *replay, const struct outcome *ending);
/* Writes all of the output that is kept. */
void screen_show_output(const struct replay *replay);
