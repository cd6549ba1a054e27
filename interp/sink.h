/* Somewhere to write bytes, and formatted output without a C library. */
#pragma once

#include "interp/message.h"

#include <stdarg.h>

/* Bytes go to [next, end) while there is room. An unbuffered sink leaves both NULL. */
struct sink {
    uint8_t *next, *end;
    /* Takes a byte that does not fit. If NULL, such bytes are dropped. */
    void (*overflow)(struct sink *sink, uint8_t byte);
};

void sink_overflow(struct sink *sink, uint8_t byte);

INLINE void sink_byte_inline(struct sink *sink, uint8_t byte)
{
    uint8_t *next = sink->next;
    if (LIKELY(next != sink->end)) {
        sink->next = next + 1;
        *next = byte;
    } else {
        sink_overflow(sink, byte);
    }
}

void sink_byte(struct sink *sink, uint8_t byte);
void sink_bytes(struct sink *sink, const void *bytes, size_t length);
/* As it is, unlike print's %s. */
void sink_text(struct sink *sink, const char *text);
void sink_char(struct sink *sink, uint32_t c);
void sink_decimal(struct sink *sink, cpu_uint number);
void sink_repeat(struct sink *sink, uint8_t byte, unsigned count);

/*
 * A subset of printf: %c (a code point), %s, %.*s, %d, %u, %X, %lld and %llu; numbers take a
 * one-digit width with an optional 0 flag. %c and %s spell out invisible characters, controls and
 * invalid bytes, so that text from a user can never act as a terminal escape. The format itself is
 * ASCII.
 */
PRINTF(2) void print(struct sink *sink, const char *format, ...);
#define print(sink, format, ...) print(sink, FORMAT(format), ##__VA_ARGS__)
void vprint(struct sink *sink, const char *format, va_list *arguments);
