/* The numbers of `random`. A seed gives the same ones on every target, and in every release. */
#pragma once

#include "interp/compiler.h"

/* Steps through all 2^32 states, and scrambles each with the final mix of MurmurHash3. */
static inline uint32_t dice_next(uint32_t *state)
{
    uint32_t bits = *state += 0x9E3779B9U;
    bits = (bits ^ bits >> 16) * 0x85EBCA6BU;
    bits = (bits ^ bits >> 13) * 0xC2B2AE35U;
    return bits ^ bits >> 16;
}

/* Throws again when it is out of range, since a remainder would favour the low numbers. */
static inline unsigned dice_throw(uint32_t *state, unsigned sides)
{
    unsigned mask = 0;
    while (mask < sides - 1)
        mask = 2 * mask + 1;
    for (;;) {
        unsigned thrown = dice_next(state) & mask;
        if (thrown < sides)
            return thrown;
    }
}
