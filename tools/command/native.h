/* What a machine needs in order to run in this process. */
#pragma once

#include "interp/channel.h"
#include "interp/pool.h"

enum { NATIVE_POOL_SIZE = 256 << 20 };

/* Pages cost nothing until they are touched. */
struct memory native_pool(unsigned size);
/* Stdin, stdout and stderr. */
struct channel *native_channel(void);
/* Whether stdout is a terminal that can show the debugger's highlighting. */
bool native_has_screen(void);
/* Reads stdin, which is ready. Returns a count, 0 at its end, or -1 to try again. */
int native_read_ready(uint8_t *bytes, size_t room);
