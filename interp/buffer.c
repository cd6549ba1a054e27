#include "interp/buffer.h"

void buffer_reserve(struct machine *m, struct buffer *buffer, size_t extra)
{
    if (extra <= buffer->capacity - buffer->length)
        return;
    if (extra > POOL_MAX_SIZE)
        machine_out_of_memory(m);

    /* Spare room keeps growth linear; it shrinks as the pool fills, so that all can be used. */
    unsigned needed = buffer->length + (unsigned)extra;
    unsigned spare = smaller(needed / 2 + 16, pool_available(&m->pool) / 4);
    void *data = NULL;
    while (spare > 0 && !(data = pool_resize(&m->pool, buffer->data, needed + spare)))
        spare /= 2;
    buffer->data = data ? data : machine_resize(m, buffer->data, needed);
    buffer->capacity = needed + spare;
}

void *buffer_extend(struct machine *m, struct buffer *buffer, size_t extra)
{
    if (UNLIKELY(extra > buffer->capacity - buffer->length))
        buffer_reserve(m, buffer, extra);
    uint8_t *added = (uint8_t *)buffer->data + buffer->length;
    buffer->length += (unsigned)extra;
    return added;
}

void buffer_add_char(struct machine *m, struct buffer *buffer, uint32_t c)
{
    uint8_t *bytes = buffer_extend(m, buffer, UTF8_MAX);
    *bytes = (uint8_t)c;
    buffer->length -= UTF8_MAX - (LIKELY(c < 0x80) ? 1 : utf8_encode(c, bytes));
}

void buffer_trim(struct machine *m, struct buffer *buffer)
{
    buffer->data = machine_resize(m, buffer->data, buffer->length);
    buffer->capacity = buffer->length;
}

void buffer_free(struct machine *m, struct buffer *buffer)
{
    machine_free(m, buffer->data);
    *buffer = (struct buffer){0};
}
