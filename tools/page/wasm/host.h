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

/* Takes the next piece of input, or NULL if it has none yet. One of no bytes is the end. */
const struct memory *host_read(void);
/* Some bits for the dice to start from. */
int32_t host_noise(void);
/*
 * A request, by its name. `pin` is empty if it has none, and `pixels` NULL unless it draws. The
 * text is what those are part of. Returns the answer, or NaN if run_answer is to give it.
 */
double host_request(const char *name, const char *pin, double value, const uint8_t *pixels,
                    const uint8_t *text, unsigned text_length, bool asks);

/* Text for the caller of an exported function, as against a program's own output. */
extern struct sink answer;
