/* Prints a double of ordinary size in its fewest digits, working in two 64-bit words. */
#include "interp/3c/decimal.h"
#include "interp/digits.h"
#include "interp/product.h"

#if LARGE_CPU

#define FOUR_FROM(n) (n), (n)*5, (n)*25, (n)*125

static const uint64_t powers_of_five[] = {
    FOUR_FROM(1ULL),
    FOUR_FROM(625ULL),
    FOUR_FROM(390625ULL),
    FOUR_FROM(244140625ULL),
    FOUR_FROM(152587890625ULL),
    FOUR_FROM(95367431640625ULL),
    FOUR_FROM(59604644775390625ULL),
};

/* Of the significand's last bit. Below the least, the table has no power that is large enough. */
enum { LEAST_EXPONENT = -84, GREATEST_EXPONENT = 0 };
enum { MOST_DIGITS = 17 };

/* digits / 10^places */
struct decimal {
    uint64_t digits;
    int places;
};

INLINE uint64_t power_of_ten(int exponent)
{
    return powers_of_five[exponent] << exponent;
}

/* What reads back as a double reaches half way to each neighbour, so this counts quarter bits. */
INLINE struct decimal shortest(uint64_t significand, int exponent)
{
    /* With so many places a quarter is 10 to 100 units, so at least one digit will be dropped. */
    enum { LOG10_OF_2 = 1233, LOG_BITS = 12 };
    int places = ((2 - exponent) * LOG10_OF_2 >> LOG_BITS) + 2;
    uint64_t fives = powers_of_five[places];
    unsigned shift = (unsigned)(2 - exponent - places) % 64;
    two_words exact = product_in_full(significand * 4, fives);

    /* The digits that read back are those above `too_low`, up to `highest`. */
    uint64_t below = significand == BINARY64_UNIT_BIT ? fives : 2 * fives;
    unsigned ends_excluded = significand & 1;
    uint64_t too_low = (uint64_t)((exact - (below + !ends_excluded)) >> shift);
    uint64_t highest = (uint64_t)((exact + (2 * fives - ends_excluded)) >> shift);
    uint64_t whole = (uint64_t)(exact >> shift);
    uint64_t digits = whole;
    uint64_t unit = 1;
    for (; too_low / 10 < highest / 10; places--) {
        too_low /= 10;
        highest /= 10;
        digits /= 10;
        unit *= 10;
    }
    /* A tie goes to the even neighbour. */
    uint64_t middle = digits * unit + unit / 2;
    bool above_is_nearer =
        whole != middle ? whole > middle : digits & 1 || (two_words)whole << shift != exact;
    digits += digits < highest && (above_is_nearer || digits == too_low);
    return (struct decimal){digits, places};
}

/* Writes a point, and then a number in exactly that many places. */
INLINE uint8_t *write_fraction(uint8_t *text, uint64_t fraction, int places)
{
    *text = '.';
    return digits_write_padded(text + 1, fraction, (unsigned)places);
}

static uint8_t *write_scientific(uint8_t *text, struct decimal decimal)
{
    int after_point = MOST_DIGITS - 1;
    while (decimal.digits < power_of_ten(after_point))
        after_point--;
    *text++ = (uint8_t)('0' + decimal.digits / power_of_ten(after_point));
    if (after_point > 0)
        text = write_fraction(text, decimal.digits % power_of_ten(after_point), after_point);
    *text++ = 'e';
    *text++ = '-';
    return digits_write_padded(text, (cpu_uint)(decimal.places - after_point), 2);
}

uint8_t *c3_double_write(uint8_t *text, binary64 x)
{
    const binary64 least_in_full = 0x3F1A36E2EB1C432D; /* 0.0001 */
    int exponent = 0;
    uint64_t significand = binary64_split(x, &exponent);
    if (exponent < LEAST_EXPONENT || exponent > GREATEST_EXPONENT)
        return NULL;
    if (x & BINARY64_SIGN)
        *text++ = '-';
    if (binary64_magnitude(x) < least_in_full)
        return write_scientific(text, shortest(significand, exponent));

    uint64_t whole = exponent > -64 ? significand >> -exponent : 0;
    text = digits_write(text, whole);
    if (whole > 0 && whole << -exponent == significand)
        return write_fraction(text, 0, 1);
    struct decimal decimal = shortest(significand, exponent);
    return write_fraction(text, decimal.digits - whole * power_of_ten(decimal.places),
                          decimal.places);
}

#endif
