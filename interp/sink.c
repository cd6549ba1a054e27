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

void sink_decimal(struct sink *sink, uintptr_t number)
{
    enum { MOST_DIGITS = sizeof number * 5 / 2 };
    unsigned length = 1;
    for (uintptr_t limit = 10; number >= limit && ++length < MOST_DIGITS;)
        limit *= 10;

    /* Straight into the sink if there is room, and two digits for each long division. */
    uint8_t spare[MOST_DIGITS];
    bool fits = (size_t)(sink->end - sink->next) >= length;
    uint8_t *start = fits ? sink->next : spare;
    uint8_t *next = start + length;
    for (; number >= 10; number /= 100) {
        unsigned pair = (unsigned)(number % 100);
        *--next = (uint8_t)('0' + pair % 10);
        *--next = (uint8_t)('0' + pair / 10);
    }
    if (next != start)
        *start = (uint8_t)('0' + number);
    if (fits)
        sink->next = start + length;
    else
        sink_bytes(sink, spare, length);
}

void sink_repeat(struct sink *sink, uint8_t byte, unsigned count)
{
    while (count-- > 0)
        sink_byte(sink, byte);
}
