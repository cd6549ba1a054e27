#include "interp/integer.h"

#include "interp/digits.h"
#include "interp/limbs.h"
#include "interp/product.h"

#include <string.h>

enum { FEW_BYTES = 150 }; /* as many as nearly fill a transform, at each doubling */

/* Either form of an integer, seen as limbs. */
struct magnitude {
    const limb *limbs;
    unsigned length;
    bool negative;
    limb small[2];
};

static void unpack(struct magnitude *out, integer n)
{
    if (integer_is_small(n)) {
        cpu_int small = integer_small(n);
        cpu_uint size = (cpu_uint)(small < 0 ? -small : small);
        out->small[0] = (limb)(size % LIMB_BASE);
        out->small[1] = (limb)(size / LIMB_BASE);
        out->limbs = out->small;
        out->length = size < LIMB_BASE ? 1 : 2;
        out->negative = small < 0;
    } else {
        const struct big *big = (const struct big *)n;
        out->limbs = big->limbs;
        out->length = big->box.length;
        out->negative = big->box.negative;
    }
}

void *box_new(struct machine *m, uint8_t kind, unsigned length, size_t size)
{
    struct box *box = machine_alloc(m, size);
    box->references = 1;
    box->length = length;
    box->kind = kind;
    return box;
}

static struct big *big_new(struct machine *m, unsigned length, bool negative)
{
    struct big *big = box_new(m, BOX_INTEGER, length, sizeof *big + length * sizeof(limb));
    big->box.negative = negative;
    return big;
}

/* Drops leading zeros, and the box too if the value is small. Takes at least two limbs. */
static integer normalise(struct machine *m, struct big *big)
{
    unsigned length = big->box.length;
    while (length > 2 && big->limbs[length - 1] == 0)
        length--;
    big->box.length = length;
    if (length > 2)
        return (integer)big;

    cpu_int small = (cpu_int)big->limbs[1] * LIMB_BASE + (cpu_int)big->limbs[0];
    integer n = integer_of(big->box.negative ? -small : small);
    machine_free(m, big);
    return n;
}

void integer_release(struct machine *m, integer n)
{
    if (!integer_is_small(n) && --((struct box *)n)->references == 0)
        machine_free(m, (void *)n);
}

unsigned integer_index(integer n)
{
    return integer_is_small(n) && (cpu_uint)integer_small(n) < POOL_MAX_SIZE
               ? (unsigned)integer_small(n)
               : UINT32_MAX;
}

bool integer_is_negative(integer n)
{
    return integer_is_small(n) ? integer_small(n) < 0 : ((struct box *)n)->negative;
}

static bool is_below(const struct magnitude *a, const struct magnitude *b)
{
    if (a->length != b->length)
        return a->length < b->length;
    unsigned i = a->length - 1;
    while (i > 0 && a->limbs[i] == b->limbs[i])
        i--;
    return a->limbs[i] < b->limbs[i];
}

INLINE struct limbs limbs_of(const struct magnitude *n)
{
    return (struct limbs){n->limbs, n->length};
}

/* `a` is at least as long as `b`, and at least as large if their signs differ. */
static struct big *add_limbs(struct machine *m, const struct magnitude *a,
                             const struct magnitude *b)
{
    struct big *sum = big_new(m, a->length + 1, a->negative);
    if (LARGE_CPU && a->length >= SHORTEST_LONG_RUN) {
        limbs_add(sum->limbs, limbs_of(a), limbs_of(b), a->negative != b->negative);
        return sum;
    }
    int32_t sign = a->negative == b->negative ? 1 : -1;
    int32_t carry = 0;
    for (unsigned i = 0; i < a->length; i++) {
        int32_t total = (int32_t)a->limbs[i] + carry;
        if (i < b->length)
            total += sign * (int32_t)b->limbs[i];
        carry = (uint32_t)total >= LIMB_BASE ? sign : 0;
        sum->limbs[i] = (limb)(total - carry * LIMB_BASE);
    }
    sum->limbs[a->length] = (limb)carry;
    return sum;
}

static struct big *multiply_limbs(struct machine *m, const struct magnitude *a,
                                  const struct magnitude *b)
{
    struct big *product = big_new(m, a->length + b->length, a->negative != b->negative);
    if (LARGE_CPU && a->length >= SHORTEST_LONG_RUN) {
        limbs_multiply(m, product->limbs, limbs_of(a), limbs_of(b));
        return product;
    }
    for (unsigned row = 0; row < b->length; row++) {
        limb *out = product->limbs + row;
        cpu_uint factor = b->limbs[row];
        cpu_uint carry = 0;
        const limb *in = a->limbs;
        const limb *end = in + a->length;
        do {
            cpu_uint total = *in++ * factor + carry;
            if (row > 0)
                total += *out;
            carry = total / LIMB_BASE;
            *out++ = (limb)(total % LIMB_BASE);
        } while (in != end);
        *out = (limb)carry;
        /* Allocating the product has paid for one row. */
        if (row > 0)
            machine_work(m, a->length);
    }
    return product;
}

static integer combine(struct machine *m, integer a, integer b, bool multiply)
{
    struct magnitude first;
    struct magnitude second;
    unpack(&first, a);
    unpack(&second, b);
    /* Only a difference needs more than the lengths compared. */
    bool subtracts = !multiply && first.negative != second.negative;
    bool swap = subtracts ? is_below(&first, &second) : first.length < second.length;
    const struct magnitude *larger = swap ? &second : &first;
    const struct magnitude *other = swap ? &first : &second;
    struct big *result = multiply ? multiply_limbs(m, larger, other) : add_limbs(m, larger, other);
    integer_release(m, a);
    integer_release(m, b);
    return normalise(m, result);
}

integer integer_add(struct machine *m, integer a, integer b)
{
    if (integer_is_small(a & b)) {
        cpu_int sum = integer_small(a) + integer_small(b);
        if (fits_small(sum))
            return integer_of(sum);
    }
    return combine(m, a, b, false);
}

integer integer_multiply(struct machine *m, integer a, integer b)
{
    cpu_int product = 0;
    if (integer_is_small(a & b) &&
        !product_overflows(integer_small(a), integer_small(b), &product) && fits_small(product))
        return integer_of(product);
    return combine(m, a, b, true);
}

integer integer_scale(struct machine *m, integer n, unsigned base, unsigned exponent)
{
    while (exponent > 0) {
        cpu_int factor = 1;
        for (; exponent > 0 && factor < SMALL_LIMIT / 10; exponent--)
            factor *= (cpu_int)base;
        n = integer_multiply(m, n, integer_of(factor));
    }
    return n;
}

integer integer_from_digits(struct machine *m, const uint8_t *digits, unsigned count, bool negative)
{
    if (count <= 2 * LIMB_DIGITS) {
        cpu_int small = 0;
        while (count-- > 0)
            small = small * 10 + (*digits++ - '0');
        return integer_of(negative ? -small : small);
    }
    unsigned length = (count + LIMB_DIGITS - 1) / LIMB_DIGITS;
    struct big *big = big_new(m, length, negative);
    memset(big->limbs, 0, length * sizeof(limb));
    while (count-- > 0) {
        limb *place = &big->limbs[count / LIMB_DIGITS];
        *place = (limb)(*place * 10U + *digits++ - '0');
    }
    return normalise(m, big);
}

static integer from_few_bytes(struct machine *m, const uint8_t *bytes, unsigned count)
{
    integer n = integer_of(0);
    while (count > 0) {
        cpu_int piece = 0;
        cpu_int scale = 1;
        for (; count > 0 && scale < SMALL_LIMIT / 256; count--, scale *= 256)
            piece = piece * 256 + *bytes++;
        n = integer_add(m, integer_multiply(m, n, integer_of(scale)), integer_of(piece));
    }
    return n;
}

/* Joins neighbours in rounds, so that the long products are few and between equals. */
static integer from_many_bytes(struct machine *m, const uint8_t *bytes, unsigned count)
{
    unsigned pieces = (count + FEW_BYTES - 1) / FEW_BYTES;
    integer *values = machine_alloc(m, pieces * sizeof *values); /* least significant first */
    for (unsigned i = 0; i < pieces; i++) {
        unsigned length = smaller(count, FEW_BYTES);
        count -= length;
        values[i] = from_few_bytes(m, bytes + count, length);
    }

    integer weight = integer_scale(m, integer_of(1), 2, 8 * FEW_BYTES);
    while (pieces > 1) {
        for (unsigned i = 0; i < pieces; i += 2) {
            integer high = i + 1 < pieces ? values[i + 1] : integer_of(0);
            values[i / 2] =
                integer_add(m, values[i], integer_multiply(m, high, integer_retain(weight)));
        }
        pieces = (pieces + 1) / 2;
        if (pieces > 1)
            weight = integer_multiply(m, integer_retain(weight), weight);
    }
    integer n = values[0];
    integer_release(m, weight);
    machine_free(m, values);
    return n;
}

integer integer_from_bytes(struct machine *m, const uint8_t *bytes, unsigned count)
{
    return LARGE_CPU && count > 2 * FEW_BYTES ? from_many_bytes(m, bytes, count)
                                              : from_few_bytes(m, bytes, count);
}

unsigned integer_digit_count(integer n)
{
    struct magnitude magnitude;
    unpack(&magnitude, n);
    unsigned count = (magnitude.length - 1) * LIMB_DIGITS + 1;
    for (unsigned top = magnitude.limbs[magnitude.length - 1]; top >= 10; top /= 10)
        count++;
    return count;
}

unsigned integer_digit(integer n, unsigned place)
{
    struct magnitude magnitude;
    unpack(&magnitude, n);
    if (place / LIMB_DIGITS >= magnitude.length)
        return 0;
    unsigned digits = magnitude.limbs[place / LIMB_DIGITS];
    for (place %= LIMB_DIGITS; place > 0; place--)
        digits /= 10;
    return digits % 10;
}

static cpu_uint magnitude_modulo(integer n, unsigned modulus)
{
    cpu_uint rest = 0;
    if (LARGE_CPU) {
        const struct big *big = (const struct big *)n;
        for (unsigned i = big->box.length; i-- > 0;)
            rest = (rest * LIMB_BASE + big->limbs[i]) % modulus;
        return rest;
    }
    /* A board's word has no room for a whole limb beside the remainder. */
    for (unsigned place = integer_digit_count(n); place-- > 0;)
        rest = (rest * 10 + integer_digit(n, place)) % modulus;
    return rest;
}

unsigned integer_modulo(integer n, unsigned modulus)
{
    cpu_int remainder = 0;
    if (integer_is_small(n)) {
        remainder = integer_small(n) % (cpu_int)modulus;
    } else {
        cpu_uint rest = magnitude_modulo(n, modulus);
        remainder = integer_is_negative(n) ? -(cpu_int)rest : (cpu_int)rest;
    }
    return (unsigned)(remainder < 0 ? remainder + (cpu_int)modulus : remainder);
}

void integer_print(struct sink *out, integer n)
{
    struct magnitude magnitude;
    unpack(&magnitude, n);
    if (magnitude.negative)
        sink_byte(out, '-');
    if (integer_is_small(n)) {
        sink_decimal(out, (cpu_uint)(magnitude.negative ? -integer_small(n) : integer_small(n)));
        return;
    }
    /* Only the first limb goes without its leading zeros. */
    sink_decimal(out, magnitude.limbs[magnitude.length - 1]);
    for (unsigned i = magnitude.length - 1; i-- > 0;) {
        uint8_t digits[LIMB_DIGITS];
        digits_write_padded(digits, magnitude.limbs[i], LIMB_DIGITS);
        sink_bytes(out, digits, LIMB_DIGITS);
    }
}
