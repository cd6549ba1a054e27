/* UTF-8, and what a terminal makes of a code point. */
#pragma once

#include "interp/compiler.h"

enum { UTF8_MAX = 4, UTF8_INCOMPLETE = -1, REPLACEMENT_CHARACTER = 0xFFFD };

/* Decodes text that arrives a byte at a time. Starts zeroed. */
struct utf8_stream {
    uint8_t bytes[UTF8_MAX];
    uint8_t count;
};

bool unicode_is_scalar(uint32_t c);
bool unicode_is_control(uint32_t c);
/* A space other than ASCII's, or a format character that shows as nothing. */
bool unicode_is_invisible(uint32_t c);
/* Terminal columns of a scalar: 0 for marks, and 2 for East Asian scripts and emoji. */
unsigned unicode_width(uint32_t c);

static inline bool utf8_is_continuation(uint8_t byte)
{
    return (byte & 0xC0) == 0x80;
}

/* Returns the length of the first character: 0 if it is invalid, or UTF8_INCOMPLETE. */
int utf8_decode(const uint8_t *bytes, size_t available, uint32_t *c);
unsigned utf8_encode(uint32_t c, uint8_t *bytes);
/* Terminal columns of the character that starts here: 0 in the middle of one, and 1 if invalid. */
unsigned utf8_width(const uint8_t *bytes, size_t available);
/* Where the character before `end`, which is above 0, starts. Its marks count as part of it. */
unsigned utf8_start_before(const uint8_t *text, unsigned end);

/* Feed only after utf8_take has answered UTF8_INCOMPLETE. */
static inline void utf8_feed(struct utf8_stream *stream, uint8_t byte)
{
    stream->bytes[stream->count++] = byte;
}

/* Returns the next character, U+FFFD for each invalid byte, or UTF8_INCOMPLETE. */
int32_t utf8_take(struct utf8_stream *stream, bool at_end);
