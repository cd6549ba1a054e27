/*
 * IEEE double arithmetic on the bits, rounded to nearest even. It is a fraction of the size of the
 * compiler's routines, and it spares the PC the x87's double rounding.
 */
#pragma once

#include "interp/compiler.h"

typedef uint64_t binary64;

#define BINARY64_SIGN     ((binary64)1 << 63)
#define BINARY64_INFINITY ((binary64)0x7FF << 52)
#define BINARY64_NAN      ((binary64)0xFFF << 51)
#define BINARY64_UNIT_BIT ((uint64_t)1 << 52) /* of a normal number's significand */

enum { BINARY64_LEAST_EXPONENT = -1074 };

INLINE binary64 binary64_magnitude(binary64 x)
{
    return x & ~BINARY64_SIGN;
}

INLINE bool binary64_is_finite(binary64 x)
{
    return (x >> 52 & 0x7FF) != 0x7FF;
}

/* Returns the significand of a finite x, whose magnitude is significand * 2^exponent. */
uint64_t binary64_split(binary64 x, int *exponent);
/* Rounds significand * 2^exponent. Set the last bit of a significand that was cut short. */
binary64 binary64_round(bool negative, uint64_t significand, int exponent);

binary64 binary64_of_integer(cpu_int n);
binary64 binary64_add(binary64 a, binary64 b);
binary64 binary64_multiply(binary64 a, binary64 b);
/* 1 / x, for an x that is not zero. */
binary64 binary64_invert(binary64 x);
