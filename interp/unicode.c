#include "interp/unicode.h"

#include "interp/widths.h"

#include <string.h>

bool unicode_is_scalar(uint32_t c)
{
    return c <= 0x10FFFF && (c < 0xD800 || c > 0xDFFF);
}

bool unicode_is_control(uint32_t c)
{
    return c < ' ' || (c >= 0x7F && c < 0xA0);
}

bool unicode_is_invisible(uint32_t c)
{
    static const struct {
        uint16_t first, last;
    } ranges[] = {
        {0x00A0, 0x00A0}, {0x00AD, 0x00AD}, {0x034F, 0x034F}, {0x061C, 0x061C}, {0x1680, 0x1680},
        {0x180E, 0x180E}, {0x2000, 0x200F}, {0x2028, 0x202F}, {0x205F, 0x206F}, {0x2800, 0x2800},
        {0x3000, 0x3000}, {0x3164, 0x3164}, {0xFEFF, 0xFEFF},
    };
    enum { FIRST_TAG = 0xE0000, TAGS = 0x80 };
    for (unsigned i = 0; i < COUNT(ranges) && c >= ranges[i].first; i++)
        if (c <= ranges[i].last)
            return true;
    return c - FIRST_TAG < TAGS;
}

unsigned unicode_width(uint32_t c)
{
    const uint8_t *run = width_runs;
    for (uint32_t length = 0;; run++) {
        unsigned width = *run >> RUN_BITS;
        length = length << RUN_BITS | *run % (1U << RUN_BITS);
        if (width == WIDTH_CONTINUED)
            continue;
        if (c < length)
            return width;
        c -= length;
        length = 0;
    }
}

static unsigned utf8_length(uint32_t c)
{
    return c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
}

int utf8_decode(const uint8_t *bytes, size_t available, uint32_t *c)
{
    if (available == 0)
        return UTF8_INCOMPLETE;
    uint32_t code = bytes[0];
    *c = code;
    if (code < 0x80)
        return 1;
    if (code < 0xC2 || code > 0xF4)
        return 0;

    unsigned length = code < 0xE0 ? 2 : code < 0xF0 ? 3 : 4;
    code &= 0x7FU >> length;
    for (unsigned i = 1; i < length; i++) {
        if (i == available)
            return UTF8_INCOMPLETE;
        if (!utf8_is_continuation(bytes[i]))
            return 0;
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    if (utf8_length(code) != length || !unicode_is_scalar(code))
        return 0;
    *c = code;
    return (int)length;
}

unsigned utf8_encode(uint32_t c, uint8_t *bytes)
{
    unsigned length = utf8_length(c);
    for (unsigned i = length - 1; i > 0; i--, c >>= 6)
        bytes[i] = (uint8_t)(0x80 | (c & 0x3F));
    bytes[0] = (uint8_t)(length == 1 ? c : 0xF00U >> length | c);
    return length;
}

unsigned utf8_width(const uint8_t *bytes, size_t available)
{
    uint32_t c = 0;
    utf8_decode(bytes, available, &c);
    return utf8_is_continuation(*bytes) ? 0 : unicode_width(c);
}

unsigned utf8_start_before(const uint8_t *text, unsigned end)
{
    unsigned start = end - 1;
    while (start > 0 && utf8_width(text + start, end - start) == 0)
        start--;
    return start;
}

int32_t utf8_take(struct utf8_stream *stream, bool at_end)
{
    uint32_t c = 0;
    int length = utf8_decode(stream->bytes, stream->count, &c);
    if (length == UTF8_INCOMPLETE && !(at_end && stream->count > 0))
        return UTF8_INCOMPLETE;
    if (length <= 0) {
        c = REPLACEMENT_CHARACTER;
        length = 1;
    }
    stream->count = (uint8_t)(stream->count - length);
    memmove(stream->bytes, stream->bytes + length, stream->count);
    return (int32_t)c;
}
