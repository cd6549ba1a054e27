#include "interp/sink.h"

#include "interp/unicode.h"

#include <string.h>

NOINLINE void sink_overflow(struct sink *sink, uint8_t byte)
{
    if (sink->overflow)
        sink->overflow(sink, byte);
}

void sink_byte(struct sink *sink, uint8_t byte)
{
    sink_byte_inline(sink, byte);
}

void sink_bytes(struct sink *sink, const void *bytes, size_t length)
{
    enum { WORTH_A_CALL = 16 };
    const uint8_t *byte = bytes;
    while (LARGE_CPU && length >= WORTH_A_CALL && sink->next != sink->end) {
        size_t room = (size_t)(sink->end - sink->next);
        size_t count = length <= room ? length - 1 : room;
        sink->next = (uint8_t *)memcpy(sink->next, byte, count) + count;
        sink_byte_inline(sink, byte[count]);
        byte += count + 1;
        length -= count + 1;
    }
    for (; length > 0; length--)
        sink_byte_inline(sink, *byte++);
}

void sink_text(struct sink *sink, const char *text)
{
    sink_bytes(sink, text, strlen(text));
}

void sink_char(struct sink *sink, uint32_t c)
{
    if (c < 0x80) {
        sink_byte_inline(sink, (uint8_t)c);
    } else {
        uint8_t bytes[UTF8_MAX];
        sink_bytes(sink, bytes, utf8_encode(c, bytes));
    }
}

void sink_repeat(struct sink *sink, uint8_t byte, unsigned count)
{
    while (count-- > 0)
        sink_byte(sink, byte);
}
