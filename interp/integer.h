/*
 * Integers of any size. Small ones live in the word itself and cost no memory. Big ones have
 * decimal limbs, because both languages that use them mostly read and print them.
 */
#pragma once

#include "interp/machine.h"

/* A limb is as wide as the CPU can multiply and divide in one word. */
#if LARGE_CPU
typedef uint32_t limb;
enum { LIMB_DIGITS = 9, LIMB_BASE = 1000000000 };
#else
typedef uint16_t limb;
enum { LIMB_DIGITS = 4, LIMB_BASE = 10000 };
#endif

/* An integer is small exactly when its magnitude is below this. */
#define SMALL_LIMIT ((cpu_int)LIMB_BASE * LIMB_BASE)

/* 2n + 1 for a small n, or else a pointer to a struct big. */
typedef cpu_uint integer;

/* The head of a shared, unchanging value. Other kinds of value may use it too. */
struct box {
    unsigned references;
    unsigned length;
    uint8_t kind;
    bool negative;
};

enum { BOX_INTEGER };

struct big {
    struct box box;
    limb limbs[]; /* least significant first */
};

INLINE bool integer_is_small(integer n)
{
    return n & 1;
}

INLINE integer integer_of(cpu_int small)
{
    return (cpu_uint)small << 1 | 1;
}

INLINE cpu_int integer_small(integer n)
{
    return (cpu_int)n >> 1;
}

INLINE bool fits_small(cpu_int n)
{
    return n > -SMALL_LIMIT && n < SMALL_LIMIT;
}

/* The value if it can count or index anything in a pool, and otherwise UINT32_MAX. */
unsigned integer_index(integer n);

/* Returns a box with one reference. */
void *box_new(struct machine *m, uint8_t kind, unsigned length, size_t size);

INLINE integer integer_retain(integer n)
{
    if (!integer_is_small(n))
        ((struct box *)n)->references++;
    return n;
}

void integer_release(struct machine *m, integer n);
bool integer_is_negative(integer n);

/* These consume a reference to each operand. */
integer integer_add(struct machine *m, integer a, integer b);
integer integer_multiply(struct machine *m, integer a, integer b);
/* Returns n * base^exponent, for a base of at most 10. */
integer integer_scale(struct machine *m, integer n, unsigned base, unsigned exponent);

integer integer_from_digits(struct machine *m, const uint8_t *digits, unsigned count,
                            bool negative);
/* Reads the bytes as one big-endian number. */
integer integer_from_bytes(struct machine *m, const uint8_t *bytes, unsigned count);

unsigned integer_digit_count(integer n);
/* The digit of the magnitude that is worth 10^place. */
unsigned integer_digit(integer n, unsigned place);
/* The remainder that is never negative, for a modulus below 2^28. */
unsigned integer_modulo(integer n, unsigned modulus);
void integer_print(struct sink *out, integer n);
