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
    for (const uint8_t *byte = bytes; length > 0; length--)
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
