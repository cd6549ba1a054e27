#include "interp/3c/shortest.h"

#if LARGE_CPU

static uint64_t power_of_five(int exponent)
{
    uint64_t power = 1;
    for (uint64_t square = 5; exponent > 0; exponent >>= 1, square *= square)
        power *= exponent & 1 ? square : 1;
    return power;
}

/* Twice the whole part of number * factor / 2^shift, and 1 more if there is a fraction. */
static uint64_t scale(uint64_t number, uint64_t factor, int shift)
{
    __extension__ unsigned __int128 product = (unsigned __int128)number * factor;
    return (uint64_t)(product >> shift) * 2 + ((uint64_t)product << 1 << (63 - shift) != 0);
}

uint64_t c3_shortest_in_words(uint64_t quarters, int exponent, bool lower_is_close,
                              bool ends_excluded, int *power)
{
    /* With so many places a quarter is 10 to 100 units, so at least one digit will be dropped. */
    enum { LOG10_OF_2 = 1233, LOG_BITS = 12 };
    int places = (-exponent * LOG10_OF_2 >> LOG_BITS) + 2;
    uint64_t fives = power_of_five(places);
    int shift = -exponent - places;
    uint64_t exact = scale(quarters, fives, shift);

    /* The digits that read back are those above `too_low`, up to `highest`. */
    uint64_t too_low = (scale(quarters - 2 + lower_is_close, fives, shift) + ends_excluded - 1) / 2;
    uint64_t highest = (scale(quarters + 2, fives, shift) - ends_excluded) / 2;
    uint64_t digits = exact / 2;
    uint64_t unit = 2;
    for (; too_low / 10 < highest / 10; places--) {
        too_low /= 10;
        highest /= 10;
        digits /= 10;
        unit *= 10;
    }
    *power = -places;
    bool above_is_nearer = exact + (digits & 1) > digits * unit + unit / 2;
    return digits + (digits < highest && (above_is_nearer || digits == too_low));
}

#endif
