/* An array in a machine's pool that grows as it is filled. Starts zeroed. */
#pragma once

#include "interp/machine.h"

struct buffer {
    void *data;
    unsigned length, capacity; /* in bytes */
};

/* Makes room for `extra` more bytes. The data may move. */
void buffer_reserve(struct machine *m, struct buffer *buffer, size_t extra);
/* Adds `extra` bytes and returns them, not yet filled. */
void *buffer_extend(struct machine *m, struct buffer *buffer, size_t extra);
void buffer_add_char(struct machine *m, struct buffer *buffer, uint32_t c);
/* Gives the unused room back to the pool. */
void buffer_trim(struct machine *m, struct buffer *buffer);
void buffer_free(struct machine *m, struct buffer *buffer);
