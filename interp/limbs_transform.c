/*
 * Multiplies in n log n time by a number-theoretic transform modulo 2^64 - 2^32 + 1. Each two limbs
 * become three terms of six digits, so that no sum of products reaches that prime.
 */
#include "interp/limbs.h"
#include "interp/product.h"

#if LARGE_CPU

#include <string.h>

#define PRIME     0xFFFFFFFF00000001U
#define TWO_TO_64 0xFFFFFFFFU /* modulo the prime */

enum { GENERATOR = 7, TERM_BASE = 1000000 };
/* Beyond the largest, one pass would keep Ctrl-C waiting. Longer products are made in pieces. */
enum { SMALLEST_SIZE = 1 << 10, LARGEST_SIZE = 1 << 23 };

struct workspace {
    struct machine *m;
    size_t size;
    uint64_t *a, *b; /* `size` terms each */
    uint64_t *roots; /* size / 2 of them, in the order in which each pass meets its blocks */
};

INLINE uint64_t subtract(uint64_t a, uint64_t b)
{
    return a - b - (uint32_t)(0U - (a < b));
}

INLINE uint64_t add(uint64_t a, uint64_t b)
{
    return subtract(a, PRIME - b);
}

/* Modulo the prime, 2^96 is -1. */
INLINE uint64_t multiply(uint64_t a, uint64_t b)
{
    two_words product = product_in_full(a, b);
    uint64_t high = (uint64_t)(product >> 64);
    return add(subtract((uint64_t)product, high >> 32), (high & UINT32_MAX) * TWO_TO_64);
}

static uint64_t power(uint64_t base, uint64_t exponent)
{
    uint64_t result = 1;
    for (; exponent > 0; exponent >>= 1, base = multiply(base, base))
        if (exponent & 1)
            result = multiply(result, base);
    return result;
}

static void find_roots(const struct workspace *work)
{
    uint64_t steps[64];
    unsigned count = 0;
    uint64_t root = power(GENERATOR, (PRIME - 1) / work->size);
    for (size_t order = work->size; order >= 4; order /= 2, root = multiply(root, root))
        steps[count++] = root;

    work->roots[0] = 1;
    for (size_t known = 1; count-- > 0; known *= 2)
        for (size_t i = 0; i < known; i++)
            work->roots[known + i] = multiply(work->roots[i], steps[count]);
}

/* Leaves the result in bit-reversed order, which transform_back expects. */
static void transform(const struct workspace *work, uint64_t *terms)
{
    for (size_t half = work->size / 2; half > 0; half /= 2) {
        const uint64_t *root = work->roots;
        for (uint64_t *block = terms; block != terms + work->size; block += 2 * half, root++) {
            uint64_t factor = *root;
            for (size_t i = 0; i < half; i++) {
                uint64_t turned = multiply(block[half + i], factor);
                block[half + i] = subtract(block[i], turned);
                block[i] = add(block[i], turned);
            }
        }
        machine_work(work->m, (unsigned)work->size);
    }
}

/* With the same roots, term k comes out at index -k, and `size` times too large. */
static void transform_back(const struct workspace *work, uint64_t *terms)
{
    for (size_t half = 1; half < work->size; half *= 2) {
        const uint64_t *root = work->roots;
        for (uint64_t *block = terms; block != terms + work->size; block += 2 * half, root++) {
            uint64_t factor = *root;
            for (size_t i = 0; i < half; i++) {
                uint64_t difference = subtract(block[i], block[half + i]);
                block[i] = add(block[i], block[half + i]);
                block[half + i] = multiply(difference, factor);
            }
        }
        machine_work(work->m, (unsigned)work->size);
    }
}

static void load(const struct workspace *work, uint64_t *terms, struct limbs piece)
{
    uint64_t *next = terms;
    for (unsigned i = 0; i < piece.length; i += 2) {
        uint64_t pair = piece.start[i];
        if (i + 1 < piece.length)
            pair += (uint64_t)piece.start[i + 1] * LIMB_BASE;
        for (unsigned k = 0; k < 3; k++, pair /= TERM_BASE)
            *next++ = pair % TERM_BASE;
    }
    memset(next, 0, (size_t)(terms + work->size - next) * sizeof *next);
    transform(work, terms);
}

/* Adds the product of two pieces, which is in work->a, to the limbs before `end`. */
static void unload(const struct workspace *work, limb *out, const limb *end)
{
    uint64_t carry = 0;
    for (size_t term = 0; out != end && (term < work->size || carry != 0);) {
        uint64_t pair = 0;
        for (uint64_t scale = 1; scale < SMALL_LIMIT; scale *= TERM_BASE, term++) {
            carry += term < work->size ? work->a[-term & (work->size - 1)] : 0;
            pair += carry % TERM_BASE * scale;
            carry /= TERM_BASE;
        }
        for (unsigned k = 0; k < 2 && out != end; k++, pair /= LIMB_BASE) {
            pair += *out;
            *out++ = (limb)(pair % LIMB_BASE);
        }
        carry += pair;
    }
}

static size_t terms_in(unsigned limbs)
{
    return ((size_t)limbs + 1) / 2 * 3;
}

/* Takes what the whole product needs, or less if b is short or the pool is. */
static bool open_workspace(struct workspace *work, struct limbs a, struct limbs b)
{
    size_t wanted = terms_in(smaller(a.length, 3 * b.length)) + terms_in(b.length);
    work->size = SMALLEST_SIZE;
    while (work->size < wanted && work->size < LARGEST_SIZE)
        work->size *= 2;
    for (; work->size >= SMALLEST_SIZE; work->size /= 2) {
        work->a = pool_alloc(&work->m->pool, (2 * work->size + work->size / 2) * sizeof *work->a);
        if (work->a) {
            work->b = work->a + work->size;
            work->roots = work->b + work->size;
            find_roots(work);
            return true;
        }
    }
    return false;
}

static struct limbs piece_of(struct limbs whole, unsigned offset, unsigned most)
{
    return (struct limbs){whole.start + offset, smaller(whole.length - offset, most)};
}

bool limbs_multiply_by_transform(struct machine *m, limb *product, struct limbs a, struct limbs b)
{
    struct workspace work = {.m = m};
    if (!open_workspace(&work, a, b))
        return false;
    unsigned pairs = (unsigned)(work.size / 3);
    unsigned b_step = 2 * smaller((b.length + 1) / 2, pairs / 2);
    unsigned a_step = 2 * pairs - b_step;
    bool is_square = a.start == b.start && b_step >= b.length;
    uint64_t shrink = PRIME - (PRIME - 1) / work.size; /* 1 / size */

    memset(product, 0, ((size_t)a.length + b.length) * sizeof *product);
    for (unsigned j = 0; j < b.length; j += b_step) {
        load(&work, work.b, piece_of(b, j, b_step));
        for (unsigned i = 0; i < a.length; i += a_step) {
            if (!is_square)
                load(&work, work.a, piece_of(a, i, a_step));
            const uint64_t *other = is_square ? work.b : work.a;
            for (size_t k = 0; k < work.size; k++)
                work.a[k] = multiply(multiply(other[k], shrink), work.b[k]);
            transform_back(&work, work.a);
            unload(&work, product + i + j, product + a.length + b.length);
        }
    }
    machine_free(m, work.a);
    return true;
}

#endif
