/* The shortest digits of a double of ordinary size, in two 64-bit words. Only with LARGE_CPU. */
#pragma once

#include "interp/compiler.h"

/* From about 2e-10 to 9e15. */
enum { SHORTEST_LEAST_EXPONENT = -86, SHORTEST_GREATEST_EXPONENT = -2 };

/*
 * For the double quarters * 2^exponent, whose neighbours are four quarters away, or the lower one
 * two. Returns digits such that it reads back from digits * 10^power.
 */
uint64_t c3_shortest_in_words(uint64_t quarters, int exponent, bool lower_is_close, bool ends_excluded,
                           int *power);
