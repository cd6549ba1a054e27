/* Arithmetic on long runs of decimal limbs, for a LARGE_CPU. The boards do without it. */
#pragma once

#include "interp/integer.h"

struct limbs {
    const limb *start; /* least significant first */
    unsigned length;
};

/* Below this, the plain loops are faster. */
enum { SHORTEST_LONG_RUN = 24 };

/* Writes a.length + 1 limbs of a + b or a - b, where a is at least b. */
void limbs_add(limb *sum, struct limbs a, struct limbs b, bool subtract);
/* Writes a.length + b.length limbs, where a is at least as long as b. */
void limbs_multiply(struct machine *m, limb *product, struct limbs a, struct limbs b);

/* The same, for long operands. Returns false if the pool has no room to work in. */
bool limbs_multiply_by_transform(struct machine *m, limb *product, struct limbs a, struct limbs b);

enum { MOST_CONVERTED_LIMBS = 35 }; /* enough for any double */

/*
 * The leading 64 bits of n, of which the last is also set if any beyond it are. n is about that
 * times 2^*exponent. It is not 0, and has at most MOST_CONVERTED_LIMBS limbs.
 */
uint64_t limbs_leading_bits(struct limbs n, int *exponent);
