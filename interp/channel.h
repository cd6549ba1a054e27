/* How a run meets the world: a native process, a board's console, or the serial link. */
#pragma once

#include "interp/sink.h"

struct pin_device;

enum {
    CHANNEL_END = 0,          /* of input */
    CHANNEL_INTERRUPTED = -1, /* Ctrl-C */
    CHANNEL_CLOSED = -2,      /* the other side has gone for good */
    CHANNEL_RESIZED = -3,     /* nothing was read, but the screen has turned out another size */
    CHANNEL_NOT_YET = -4,     /* there is none, and this channel cannot wait */
};

struct channel {
    struct sink out;       /* first, so that its overflow function can find the channel */
    bool to_stderr;        /* where `out` leads; see channel_choose */
    bool is_screen;        /* it understands ANSI highlighting and cursor movement */
    uint8_t columns, rows; /* of the screen, or 0 if unknown */

    void (*flush)(struct channel *channel);
    /* Waits for input. Returns a count of bytes that last until the next read, or a CHANNEL_*. */
    int (*read)(struct channel *channel, const uint8_t **bytes);
    /* Waits up to `wait_ms` for a request to stop. Each Ctrl-C is reported once. */
    bool (*stop_requested)(struct channel *channel, unsigned wait_ms);
    /* Optional: brings the size up to date, now or during the next read. */
    void (*measure)(struct channel *channel);
    const struct pin_device *pins; /* needed for a run with --pins */
#if __STDC_HOSTED__
    /* Optional: points `out` at the other stream's buffer, in place of a flush. */
    void (*swap_streams)(struct channel *channel);
#endif
};

/* Makes `out` lead to that stream, and returns it. */
struct sink *channel_choose(struct channel *channel, bool to_stderr);
