/* What the page's TypeScript gives this module; core.ts is the other end. */
#pragma once

#include "interp/channel.h"

/* The page may call a function that has this. */
#define EXPORT __attribute__((visibility("default")))

enum stream { STREAM_OUT, STREAM_ERRORS, STREAM_ANSWER };

void host_write(enum stream stream, const uint8_t *bytes, size_t length);
/* Called now and then within a long step. */
void host_poll(void);
/* In milliseconds. */
double host_clock(void);

/* A request of pins.h. Returns as a channel's obey_pins does. */
int host_request(unsigned action, const char *pin, bool high, unsigned wait_ms);

/* Text for the caller of an exported function, as against a program's own output. */
extern struct sink answer;
