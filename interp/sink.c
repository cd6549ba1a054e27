#include "interp/sink.h"

#include "interp/digits.h"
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

/* There must be room. */
INLINE void append(struct sink *sink, const uint8_t *bytes, size_t count)
{
    uint8_t *next = sink->next;
    if (count == 0)
        return;
    sink->next = next + count;
    memcpy(next, bytes, count);
}

void sink_bytes(struct sink *sink, const void *bytes, size_t length)
{
    const uint8_t *byte = bytes;
    size_t room = (size_t)(sink->end - sink->next);
    for (; length > room; room = (size_t)(sink->end - sink->next)) {
        append(sink, byte, room);
        sink_overflow(sink, byte[room]);
        byte += room + 1;
        length -= room + 1;
    }
    append(sink, byte, length);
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

void sink_decimal(struct sink *sink, cpu_uint number)
{
    uint8_t spare[MOST_WORD_DIGITS];
    if (LARGE_CPU && (size_t)(sink->end - sink->next) >= sizeof spare)
        sink->next = digits_write(sink->next, number);
    else
        sink_bytes(sink, spare, (size_t)(digits_write(spare, number) - spare));
}

void sink_repeat(struct sink *sink, uint8_t byte, unsigned count)
{
    while (count-- > 0)
        sink_byte(sink, byte);
}
