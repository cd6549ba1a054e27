/*
 * A carry that passes from limb to limb would let the CPU work on only one at a time. So a block is
 * first filled with sums that may be too large, and then settled in one pass in which each limb
 * takes only its neighbour's own carry. That is wrong only if a limb overflows again, which is
 * rare.
 */
#include "interp/limbs.h"

#if LARGE_CPU

#include <string.h>

/* It takes a dynamic loader to choose among the clones. */
#if defined(__x86_64__) && __STDC_HOSTED__
#define VECTORISED __attribute__((target_clones("avx2", "default")))
#else
#define VECTORISED
#endif

enum { BLOCK = 512, SHORTEST_TRANSFORM = 768 };
enum { FEWEST_ROWS = 4, MOST_ROWS = 18 }; /* 64 bits hold the sum of that many products */

INLINE uint32_t carry_of(uint32_t sum)
{
    return (uint32_t)(sum >= LIMB_BASE) + (sum >= 2U * LIMB_BASE);
}

/* Takes sums below 3 * LIMB_BASE - 2, and returns the carry out of the last. */
INLINE uint32_t settle(limb *restrict out, const uint32_t *restrict sums, size_t count,
                       uint32_t carry)
{
    out[0] = sums[0] - carry_of(sums[0]) * LIMB_BASE + carry;
    uint32_t overflowed = out[0] >= LIMB_BASE;
    for (size_t i = 1; i < count; i++) {
        out[i] = sums[i] - carry_of(sums[i]) * LIMB_BASE + carry_of(sums[i - 1]);
        overflowed |= out[i] >= LIMB_BASE;
    }
    if (!overflowed)
        return carry_of(sums[count - 1]);

    for (size_t i = 0; i < count; i++) {
        uint32_t sum = sums[i] + carry;
        carry = carry_of(sum);
        out[i] = sum - carry * LIMB_BASE;
    }
    return carry;
}

/* To subtract is to add the nines' complement and 1, and to drop the last carry. */
VECTORISED static void add(limb *sum, struct limbs a, struct limbs b, bool subtract)
{
    uint32_t sums[BLOCK];
    uint32_t carry = subtract;
    uint32_t nines = subtract ? LIMB_BASE - 1 : 0;
    uint32_t sign = subtract ? UINT32_MAX : 1;
    size_t done = 0;
    for (size_t count; (count = smaller(b.length - (unsigned)done, BLOCK)) > 0; done += count) {
        for (size_t i = 0; i < count; i++)
            sums[i] = a.start[done + i] + nines + sign * b.start[done + i];
        carry = settle(sum + done, sums, count, carry);
    }

    /* Beyond b, nothing changes once the carry or the borrow is spent. */
    for (; done < a.length && carry != subtract; done++) {
        uint32_t total = a.start[done] + nines + carry;
        carry = carry_of(total);
        sum[done] = total - carry * LIMB_BASE;
    }
    memcpy(sum + done, a.start + done, (a.length - done) * sizeof *sum);
    sum[a.length] = carry - subtract;
}

void limbs_add(limb *sum, struct limbs a, struct limbs b, bool subtract)
{
    add(sum, a, b, subtract);
}

/* It is right or 1 too high, which the remainder shows. WebAssembly converts doubles slowly. */
INLINE uint32_t estimate_high_limb(limb a, limb factor)
{
#ifdef __wasm__
    uint32_t ratio = (uint32_t)((((uint64_t)factor << 32) + LIMB_BASE - 1) / LIMB_BASE);
    return (uint32_t)((uint64_t)a * ratio >> 32);
#else
    return (uint32_t)(int32_t)((double)(int32_t)a * ((double)factor / (double)LIMB_BASE) + 0.5);
#endif
}

/* Adds a * factor to a.length limbs, or with `first` just writes it. Writes one more limb. */
VECTORISED static void add_row(limb *out, struct limbs a, limb factor, bool first)
{
    uint32_t sums[BLOCK];
    uint32_t high[1 + BLOCK];
    high[0] = 0;
    uint32_t carry = 0;
    for (size_t done = 0, count; (count = smaller(a.length - (unsigned)done, BLOCK)) > 0;
         done += count) {
        const limb *in = a.start + done;
        for (size_t i = 0; i < count; i++) {
            uint32_t quotient = estimate_high_limb(in[i], factor);
            uint32_t remainder = in[i] * factor - quotient * LIMB_BASE;
            uint32_t too_high = remainder >> 31;
            high[1 + i] = quotient - too_high;
            sums[i] = remainder + too_high * LIMB_BASE;
        }
        for (size_t i = 0; i < count; i++)
            sums[i] += high[i];
        for (size_t i = 0; !first && i < count; i++)
            sums[i] += out[done + i];
        carry = settle(out + done, sums, count, carry);
        high[0] = high[count];
    }
    out[a.length] = high[0] + carry;
}

/* The same for several rows, which share one pass of carries. Writes rows.length more limbs. */
VECTORISED static void add_rows(limb *out, struct limbs a, struct limbs rows, bool first)
{
    uint64_t sums[BLOCK];
    uint64_t carry = 0;
    unsigned length = a.length + rows.length;
    for (unsigned done = 0, count; (count = smaller(length - done, BLOCK)) > 0; done += count) {
        memset(sums, 0, count * sizeof *sums);
        for (unsigned row = 0; row < rows.length; row++) {
            size_t end = smaller(done + count, a.length + row);
            for (size_t i = done > row ? done : row; i < end; i++)
                sums[i - done] += (uint64_t)a.start[i - row] * rows.start[row];
        }
        for (unsigned i = done; i < done + count; i++) {
            carry += sums[i - done] + (!first && i < a.length ? out[i] : 0);
            out[i] = (limb)(carry % LIMB_BASE);
            carry /= LIMB_BASE;
        }
    }
}

void limbs_multiply(struct machine *m, limb *product, struct limbs a, struct limbs b)
{
    if (b.length == 1 && b.start[0] == 1) {
        memcpy(product, a.start, a.length * sizeof *product);
        product[a.length] = 0;
        return;
    }
    if (b.length >= SHORTEST_TRANSFORM && limbs_multiply_by_transform(m, product, a, b))
        return;
    for (unsigned row = 0, count; row < b.length; row += count) {
        count = b.length - row < FEWEST_ROWS ? 1 : smaller(b.length - row, MOST_ROWS);
        if (count == 1)
            add_row(product + row, a, b.start[row], row == 0);
        else
            add_rows(product + row, a, (struct limbs){b.start + row, count}, row == 0);
        machine_work(m, a.length);
    }
}

uint64_t limbs_leading_bits(struct limbs n, int *exponent)
{
    enum { WORD_BITS = 32, PADDING = 2 }; /* words of 0 below the number, so that it has three */
    uint32_t words[PADDING + MOST_CONVERTED_LIMBS] = {0};
    unsigned count = PADDING;
    for (unsigned i = n.length; i-- > 0;) {
        uint64_t carry = n.start[i];
        for (unsigned word = PADDING; word < count; word++, carry >>= WORD_BITS) {
            carry += (uint64_t)words[word] * LIMB_BASE;
            words[word] = (uint32_t)carry;
        }
        if (carry != 0)
            words[count++] = (uint32_t)carry;
    }

    int zeros = __builtin_clz(words[count - 1]);
    uint64_t top = (uint64_t)words[count - 1] << WORD_BITS | words[count - 2];
    uint64_t third = (uint64_t)words[count - 3] << zeros;
    bool inexact = (uint32_t)third != 0;
    for (unsigned word = 0; word < count - 3; word++)
        inexact |= words[word] != 0;
    *exponent = ((int)count - 2 - PADDING) * WORD_BITS - zeros;
    return top << zeros | third >> WORD_BITS | inexact;
}

#endif
