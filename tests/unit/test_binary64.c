/* The software doubles against the host's hardware. */
#include "interp/3c/binary64.h"
#include "tests/support/unit.h"

union number {
    binary64 bits;
    double real;
};

/* Favours the edges: zeros, subnormals, infinities, near exponents and long runs of equal bits. */
static union number random_number(void)
{
    static const unsigned exponents[] = {0, 1, 30, 500, 1000, 1023, 1040, 1500, 2040, 2047};
    uint64_t exponent =
        exponents[random_below(COUNT(exponents))] + random_below(2) * random_below(60);
    uint64_t fraction = random_below(4) == 0 ? 0 - (uint64_t)random_below(2) : random_bits();
    fraction = random_below(2) ? fraction >> random_below(64) : fraction << random_below(64);
    return (union number){(uint64_t)random_below(2) << 63 |
                          smaller((unsigned)exponent, 2047) * BINARY64_UNIT_BIT |
                          fraction % BINARY64_UNIT_BIT};
}

static void check(binary64 found, double expected)
{
    if (expected != expected)
        assert_true(binary64_magnitude(found) > BINARY64_INFINITY);
    else
        assert_int_equal(found, ((union number){.real = expected}).bits);
}

TEST(arithmetic_matches_the_hardware)
{
    for (unsigned round = 0; round < 300000; round++) {
        union number a = random_number();
        union number b = random_number();
        check(binary64_add(a.bits, b.bits), a.real + b.real);
        check(binary64_multiply(a.bits, b.bits), a.real * b.real);
        if (a.real != 0)
            check(binary64_invert(a.bits), 1 / a.real);
    }
}

TEST(integers_round_to_nearest_even)
{
    for (unsigned round = 0; round < 100000; round++) {
        uint64_t n = random_bits() >> random_below(64) << random_below(12);
        check(binary64_round(false, n, 0), (double)n);
    }
}

RUN_TESTS(cmocka_unit_test(arithmetic_matches_the_hardware),
          cmocka_unit_test(integers_round_to_nearest_even))
