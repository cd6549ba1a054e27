/* What the page's TypeScript gives this module; core.ts is the other end. */
#pragma once

#include "interp/channel.h"
#include "interp/pool.h"

/* The page may call a function that has this. */
#define EXPORT __attribute__((visibility("default")))

enum stream { STREAM_OUT, STREAM_ERRORS, STREAM_ANSWER };

void host_write(enum stream stream, const uint8_t *bytes, size_t length);
/* Called now and then within a long step. */
void host_poll(void);
/* In milliseconds. */
double host_clock(void);

struct pin_request;

/* Takes the next piece of input, or NULL if it has none yet. One of no bytes is the end. */
const struct memory *host_read(void);
/* As a pin_device's `perform`. */
int32_t host_request(const struct pin_request *request);

/* Text for the caller of an exported function, as against a program's own output. */
extern struct sink answer;
