/* What a machine needs in order to run in this process. */
#pragma once

#include "interp/channel.h"
#include "interp/pool.h"

enum { NATIVE_POOL_SIZE = 256 << 20 };

/* Pages cost nothing until they are touched. */
struct memory native_pool(unsigned size);
/* The same, but gives no memory if there is not so much. */
struct memory native_reserve(unsigned size);
/* Stdin, stdout and stderr. */
struct channel *native_channel(void);
/* Waits a while for input, perhaps edited. Returns a count, 0 at its end, or less if none came. */
int native_poll_input(const uint8_t **bytes, unsigned most, int wait_ms);
/* Puts back keys that were taken from the terminal. They must last. */
void native_unread(const uint8_t *bytes, unsigned count);
