#include "interp/3c/decimal.h"

#include "interp/limbs.h"

/* One more digit than any double needs, and twice such a number still fits in 64 bits. */
enum { KEPT_DIGITS = 18 };

static integer integer_from_u64(struct machine *m, uint64_t number)
{
    uint8_t bytes[sizeof number];
    for (unsigned i = sizeof bytes; i-- > 0; number >>= 8)
        bytes[i] = (uint8_t)number;
    return integer_from_bytes(m, bytes, sizeof bytes);
}

/*
 * Drops the last `dropped` digits of n (or adds zeros), and doubles what is left, adding 1 if
 * anything was lost. That compares with even numbers just as the exact value would. Consumes n.
 */
static uint64_t leading_digits(struct machine *m, integer n, int dropped)
{
    uint64_t kept = 0;
    bool inexact = false;
    for (int place = (int)integer_digit_count(n) - 1; !inexact && (place >= 0 || place >= dropped);
         place--) {
        unsigned digit = place >= 0 ? integer_digit(n, (unsigned)place) : 0;
        if (place >= dropped)
            kept = kept * 10 + digit;
        else if (digit != 0)
            inexact = true;
    }
    integer_release(m, n);
    return kept * 2 + inexact;
}

binary64 c3_double_from_integer(struct machine *m, integer n)
{
    enum { MOST_DIGITS = 309 };
    if (integer_is_small(n))
        return binary64_of_integer(integer_small(n));
    bool negative = integer_is_negative(n);
    unsigned digits = integer_digit_count(n);
    if (digits > MOST_DIGITS) {
        integer_release(m, n);
        return BINARY64_INFINITY;
    }
    if (LARGE_CPU) {
        const struct big *big = (const struct big *)n;
        int exponent = 0;
        uint64_t bits = limbs_leading_bits((struct limbs){big->limbs, big->box.length}, &exponent);
        integer_release(m, n);
        return binary64_round(negative, bits, exponent);
    }
    /* Halve until 18 digits are left: to halve is to multiply by 5 and drop a digit. */
    unsigned halvings = digits > KEPT_DIGITS ? (digits - KEPT_DIGITS) * 3322 / 1000 + 1 : 0;
    uint64_t significand = leading_digits(m, integer_scale(m, n, 5, halvings), (int)halvings);
    return binary64_round(negative, significand, (int)halvings - 1);
}

integer c3_double_to_integer(struct machine *m, binary64 x)
{
    int exponent = 0;
    uint64_t significand = binary64_split(x, &exponent);
    if (exponent < 0) {
        significand = exponent > -64 ? significand >> -exponent : 0;
        exponent = 0;
    }
    integer n = integer_scale(m, integer_from_u64(m, significand), 2, (unsigned)exponent);
    return integer_multiply(m, n, integer_of(x & BINARY64_SIGN ? -1 : 1));
}

/* The leading digits of number * scale. Borrows the scale. */
static uint64_t scaled_digits(struct machine *m, uint64_t number, integer scale, int dropped)
{
    return leading_digits(
        m, integer_multiply(m, integer_from_u64(m, number), integer_retain(scale)), dropped);
}

/* Of the roundest numbers from low to high, the nearest to `exact`. All as from leading_digits. */
static uint64_t roundest_between(uint64_t low, uint64_t exact, uint64_t high)
{
    uint64_t below = 0;
    for (unsigned zeros = KEPT_DIGITS - 1;; zeros--) {
        uint64_t unit = 2;
        for (unsigned i = 0; i < zeros; i++)
            unit *= 10;
        bool odd = false;
        for (; below + unit <= exact; below += unit)
            odd = !odd;

        uint64_t above = below + unit;
        bool above_is_nearer = exact + odd > below + unit / 2;
        if (above <= high && (above_is_nearer || below < low))
            return above;
        if (below >= low)
            return below;
    }
}

/* Returns digits such that the positive x reads back from digits * 10^power. */
static uint64_t shortest_digits(struct machine *m, binary64 x, int *power)
{
    int exponent = 0;
    uint64_t significand = binary64_split(x, &exponent);
    /* What reads back as x reaches half way to each neighbour, so count in quarter bits. */
    bool lower_is_close = significand == BINARY64_UNIT_BIT && exponent > BINARY64_LEAST_EXPONENT;
    unsigned ends_excluded = significand & 1;
    uint64_t quarters = significand * 4;
    exponent -= 2;

    /* A negative exponent is also the count of decimal places, since 2^-n is 5^n / 10^n. */
    integer scale = integer_scale(m, integer_of(1), exponent < 0 ? 5 : 2,
                                  (unsigned)(exponent < 0 ? -exponent : exponent));
    integer top = integer_multiply(m, integer_from_u64(m, quarters + 2), integer_retain(scale));
    int dropped = (int)integer_digit_count(top) - KEPT_DIGITS;
    uint64_t high = leading_digits(m, top, dropped);
    uint64_t exact = scaled_digits(m, quarters, scale, dropped);
    uint64_t low = scaled_digits(m, quarters - 2 + lower_is_close, scale, dropped);
    integer_release(m, scale);
    *power = dropped + (exponent < 0 ? exponent : 0);
    return roundest_between(low + ends_excluded, exact, high - ends_excluded) / 2;
}

/* Returns how many there are. */
/* NOLINTNEXTLINE(readability-non-const-parameter): the sink writes to them */
static NOINLINE int spell_digits(uint8_t digits[KEPT_DIGITS + 1], uint64_t number)
{
    struct sink text = {.next = digits, .end = digits + KEPT_DIGITS + 1};
    /* No MESSAGE, which takes long to find. */
    print(&text, "%llu", (unsigned long long)number);
    return (int)(text.next - digits);
}

/* It does not print() to `out`, since a request of --pins may need that much stack again. */
static void print_any(struct machine *m, struct sink *out, binary64 x)
{
    binary64 magnitude = binary64_magnitude(x);
    if (x != magnitude && magnitude <= BINARY64_INFINITY)
        sink_byte(out, '-');
    if (magnitude == 0 || !binary64_is_finite(x)) {
        sink_text(out, magnitude == 0 ? "0.0" : magnitude == BINARY64_INFINITY ? "inf" : "nan");
        return;
    }

    uint8_t digits[KEPT_DIGITS + 1] = {0};
    int power = 0;
    int count = spell_digits(digits, shortest_digits(m, magnitude, &power));
    power += count - 1; /* now that of the first digit */
    while (digits[count - 1] == '0')
        count--;

    bool scientific = power < -4 || power >= 16;
    int units = scientific ? 0 : power; /* the index of the digit before the point */
    int end = scientific || count > units + 2 ? count : units + 2;
    for (int i = units < 0 ? units : 0; i < end; i++) {
        if (i == units + 1)
            sink_byte(out, '.');
        sink_byte(out, i >= 0 && i < count ? digits[i] : '0');
    }
    if (scientific) {
        sink_text(out, power < 0 ? "e-" : "e+");
        sink_repeat(out, '0', power > -10 && power < 10);
        sink_decimal(out, (unsigned)(power < 0 ? -power : power));
    }
}

void c3_double_print(struct machine *m, struct sink *out, binary64 x)
{
    uint8_t text[DOUBLE_TEXT_MAX];
    const uint8_t *end = LARGE_CPU ? c3_double_write(text, x) : NULL;
    if (end)
        sink_bytes(out, text, (size_t)(end - text));
    else
        print_any(m, out, x);
}
