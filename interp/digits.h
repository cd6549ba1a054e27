/* Writes numbers in decimal, into room that the caller has checked. Each returns the end. */
#pragma once

#include "interp/compiler.h"

#include <string.h>

enum { MOST_WORD_DIGITS = sizeof(cpu_uint) * 5 / 2 };

#define DECADE(tens)                                                                               \
    tens "0" tens "1" tens "2" tens "3" tens "4" tens "5" tens "6" tens "7" tens "8" tens "9"

/* Exactly that many digits, which must be enough. */
INLINE uint8_t *digits_write_padded(uint8_t *start, cpu_uint number, unsigned count)
{
    static const char pairs[] = DECADE("0") DECADE("1") DECADE("2") DECADE("3") DECADE("4")
        DECADE("5") DECADE("6") DECADE("7") DECADE("8") DECADE("9");
    unsigned left = count;
    for (; LARGE_CPU && left >= 4; left -= 4, number /= 10000) {
        uint16_t four = (uint16_t)(number % 10000);
        memcpy(start + left - 4, pairs + 2 * (size_t)(four / 100), 2);
        memcpy(start + left - 2, pairs + 2 * (size_t)(four % 100), 2);
    }
    unsigned rest = (unsigned)number;
    if (LARGE_CPU && left >= 2) {
        left -= 2;
        memcpy(start + left, pairs + 2 * (size_t)(rest % 100), 2);
        rest /= 100;
    }
    for (; left > 0; rest /= 10)
        start[--left] = (uint8_t)('0' + rest % 10);
    return start + count;
}

static inline uint8_t *digits_write(uint8_t *start, cpu_uint number)
{
    unsigned count = 0;
    cpu_uint rest = number;
    for (; rest >= 10000; rest /= 10000)
        count += 4;
    return digits_write_padded(start, number,
                               count + (rest < 100 ? 1U + (rest >= 10) : 3U + (rest >= 1000)));
}
