#include "interp/source.h"

#include "interp/unicode.h"

#include <string.h>

static int32_t next_utf16_unit(struct source *source)
{
    if (source->end - source->next < 2)
        return SOURCE_INVALID;
    const uint8_t *unit = source->next;
    source->next += 2;
    return source->encoding == SOURCE_UTF16_LE ? unit[1] << 8 | unit[0] : unit[0] << 8 | unit[1];
}

static int32_t decode(struct source *source)
{
    if (source->next == source->end)
        return SOURCE_END;
    if (source->encoding == SOURCE_UTF8) {
        if (LARGE_CPU && *source->next < 0x80)
            return *source->next++;
        uint32_t c = 0;
        int length = utf8_decode(source->next, (size_t)(source->end - source->next), &c);
        if (length <= 0)
            return SOURCE_INVALID;
        source->next += length;
        return (int32_t)c;
    }

    int32_t high = next_utf16_unit(source);
    if (high < 0xD800 || high > 0xDFFF)
        return high;
    int32_t low = next_utf16_unit(source);
    if (high >= 0xDC00 || low < 0xDC00 || low > 0xDFFF)
        return SOURCE_INVALID;
    return 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00);
}

int32_t source_next(struct source *source)
{
    if (source->finished)
        return SOURCE_END;
    source_advance(source);

    int32_t c = decode(source);
    if (c == SOURCE_END) {
        source->finished = true;
        c = '\n';
    } else if (c == '\r') {
        const uint8_t *after_return = source->next;
        if (decode(source) != '\n')
            source->next = after_return;
        c = '\n';
    }
    source->line_ended = c == '\n';
    return c;
}

/* Passes over a byte-order mark in that encoding, if the text starts with one. */
static bool skip_mark(struct source *source, enum encoding encoding)
{
    enum { BYTE_ORDER_MARK = 0xFEFF };
    const uint8_t *start = source->next;
    source->encoding = encoding;
    if (decode(source) == BYTE_ORDER_MARK)
        return true;
    source->next = start;
    return false;
}

bool source_is_marked_utf32(const uint8_t *bytes, size_t size)
{
    uint32_t first = 0;
    if (size >= sizeof first)
        memcpy(&first, bytes, sizeof first);
    return first == 0x0000FEFF || first == 0xFFFE0000;
}

const struct message *source_open(struct source *source, const uint8_t *bytes, size_t size)
{
    *source = (struct source){.next = bytes, .end = bytes + size, .line_ended = true};
    if (source_is_marked_utf32(bytes, size)) {
        source->at = (struct position){1, 1};
        return MESSAGE("this is UTF-32; save the file as UTF-8");
    }
    if (!skip_mark(source, SOURCE_UTF16_BE) && !skip_mark(source, SOURCE_UTF16_LE))
        skip_mark(source, SOURCE_UTF8);

    struct source scan = *source;
    source->end = source->next;
    for (int32_t c; (c = source_next(&scan)) != SOURCE_END;) {
        if (c == SOURCE_INVALID) {
            source->at = scan.at;
            return MESSAGE("invalid bytes; save the file as UTF-8");
        }
        if (c != '\n')
            source->end = scan.next;
    }
    if (source->end != source->next)
        return NULL;
    source->at = (struct position){1, 1};
    return MESSAGE("the program is empty");
}

static bool reads_as(struct source text, const char *word)
{
    while (*word != '\0' && source_next(&text) == *word)
        word++;
    return *word == '\0';
}

bool source_find_command(struct source *source)
{
    if (!reads_as(*source, "#!"))
        return false;
    while (source_next(source) != '\n')
        if (reads_as(*source, "tapedeck"))
            return true;
    return false;
}

const struct message *source_open_program(struct source *source, const uint8_t *bytes, size_t size)
{
    const struct message *problem = source_open(source, bytes, size);
    struct source rest = *source;
    if (problem || !source_find_command(&rest))
        return problem;

    while (source_next(&rest) != '\n')
        continue;
    source->next = rest.next;
    source->lines_skipped = 1;
    return rest.finished ? MESSAGE("the program is empty") : NULL;
}
