#include "interp/3c/binary64.h"

uint64_t binary64_split(binary64 x, int *exponent)
{
    int biased = (int)(x >> 52 & 0x7FF);
    uint64_t fraction = x & (BINARY64_UNIT_BIT - 1);
    *exponent = BINARY64_LEAST_EXPONENT + (biased > 0 ? biased - 1 : 0);
    return biased > 0 ? fraction | BINARY64_UNIT_BIT : fraction;
}

/* Remembers in the last bit whether anything was lost. */
static uint64_t shift_right(uint64_t significand, unsigned bits)
{
    if (bits >= 64)
        return significand != 0;
    uint64_t kept = significand >> bits;
    return kept | (kept << bits != significand);
}

binary64 binary64_round(bool negative, uint64_t significand, int exponent)
{
    enum { SPARE_BITS = 2, GREATEST_EXPONENT = 971, TOP_BIT = 63 - 52 };
    binary64 sign = negative ? BINARY64_SIGN : 0;
    if (significand == 0)
        return sign;
    int zeros = __builtin_clzll(significand);
    exponent += TOP_BIT - zeros;
    int below_normal = exponent < BINARY64_LEAST_EXPONENT ? BINARY64_LEAST_EXPONENT - exponent : 0;
    significand =
        shift_right(significand << zeros, (unsigned)(TOP_BIT - SPARE_BITS + below_normal));
    exponent += below_normal;
    if (exponent > GREATEST_EXPONENT)
        return sign | BINARY64_INFINITY;

    significand = (significand + 1 + (significand >> SPARE_BITS & 1)) >> SPARE_BITS;
    /* The unit bit, and any carry out of the rounding, count towards the exponent. */
    return sign | (((uint64_t)(exponent - BINARY64_LEAST_EXPONENT) << 52) + significand);
}

#if LARGE_CPU

/* The CPU gives the same results. */

union number {
    binary64 bits;
    double real;
};

static double real(binary64 bits)
{
    return (union number){.bits = bits}.real;
}

binary64 binary64_of_integer(cpu_int n)
{
    return (union number){.real = (double)n}.bits;
}

binary64 binary64_add(binary64 a, binary64 b)
{
    return (union number){.real = real(a) + real(b)}.bits;
}

binary64 binary64_multiply(binary64 a, binary64 b)
{
    return (union number){.real = real(a) * real(b)}.bits;
}

binary64 binary64_invert(binary64 x)
{
    return (union number){.real = 1 / real(x)}.bits;
}

#else

binary64 binary64_of_integer(cpu_int n)
{
    return binary64_round(n < 0, (cpu_uint)(n < 0 ? -n : n), 0);
}

static bool is_negative(binary64 x)
{
    return x >> 63;
}

static void put_larger_first(binary64 *a, binary64 *b)
{
    binary64 first = *a;
    if (binary64_magnitude(first) < binary64_magnitude(*b)) {
        *a = *b;
        *b = first;
    }
}

binary64 binary64_add(binary64 a, binary64 b)
{
    enum { GUARD_BITS = 4 };
    put_larger_first(&a, &b);
    if (!binary64_is_finite(a))
        return (a ^ b) == BINARY64_SIGN ? BINARY64_NAN : a;
    int exponent = 0;
    int lower = 0;
    uint64_t larger = binary64_split(a, &exponent) << GUARD_BITS;
    uint64_t other = binary64_split(b, &lower) << GUARD_BITS;
    other = shift_right(other, (unsigned)(exponent - lower));
    uint64_t sum = is_negative(a ^ b) ? larger - other : larger + other;
    return binary64_round(is_negative(sum == 0 ? a & b : a), sum, exponent - GUARD_BITS);
}

binary64 binary64_multiply(binary64 a, binary64 b)
{
    put_larger_first(&a, &b);
    if (!binary64_is_finite(a))
        return binary64_magnitude(b) == 0 ? BINARY64_NAN : a ^ (b & BINARY64_SIGN);
    enum { GUARD_BITS = 8 };
    int exponent = 0;
    int other_exponent = 0;
    uint64_t larger = binary64_split(a, &exponent) << GUARD_BITS;
    uint64_t product = 0;
    /* Shift and add. The top bit comes last, so the product keeps its guard bits. */
    for (uint64_t rest = binary64_split(b, &other_exponent); rest != 0; rest >>= 1, exponent++)
        product = shift_right(rest & 1 ? product + larger : product, 1);
    return binary64_round(is_negative(a ^ b), product, exponent + other_exponent - GUARD_BITS);
}

binary64 binary64_invert(binary64 x)
{
    if (!binary64_is_finite(x))
        return binary64_magnitude(x) == BINARY64_INFINITY ? x & BINARY64_SIGN : x;
    int exponent = 0;
    uint64_t divisor = binary64_split(x, &exponent);
    int zeros = __builtin_clzll(divisor) - (63 - 52);
    divisor <<= zeros;

    /* Long division, in digits that a 32-bit division can guess, never too high. */
    enum { DIVIDEND_POWER = 53, DIGIT_BITS = 11, DIGITS = 5 };
    uint64_t remainder = ((uint64_t)1 << DIVIDEND_POWER) - divisor;
    uint64_t quotient = 1;
    for (unsigned i = 0; i < DIGITS; i++) {
        remainder <<= DIGIT_BITS;
        uint32_t digit = (uint32_t)(remainder >> 32) / ((uint32_t)(divisor >> 32) + 1);
        for (remainder -= digit * divisor; remainder >= divisor; remainder -= divisor)
            digit++;
        quotient = (quotient << DIGIT_BITS) + digit;
    }
    return binary64_round(is_negative(x), quotient | (remainder != 0),
                          zeros - exponent - DIVIDEND_POWER - DIGITS * DIGIT_BITS);
}

#endif
