/* Products that do not fit a word. WebAssembly would make a slow call for each. */
#pragma once

#include "interp/compiler.h"

/* Returns true if the product does not fit, and perhaps if it only just does. */
INLINE bool product_overflows(cpu_int a, cpu_int b, cpu_int *product)
{
#ifdef __wasm__
    *product = (cpu_int)((cpu_uint)a * (cpu_uint)b);
    return __builtin_fabs((double)a * (double)b) > 9e18;
#else
    return __builtin_mul_overflow(a, b, product);
#endif
}

#if LARGE_CPU
__extension__ typedef unsigned __int128 two_words;

INLINE two_words product_in_full(uint64_t a, uint64_t b)
{
#ifdef __wasm__
    uint64_t low = (a & UINT32_MAX) * (b & UINT32_MAX);
    uint64_t middle = (a >> 32) * (b & UINT32_MAX) + (low >> 32);
    uint64_t other = (a & UINT32_MAX) * (b >> 32) + (middle & UINT32_MAX);
    uint64_t high = (a >> 32) * (b >> 32) + (middle >> 32) + (other >> 32);
    return (two_words)high << 64 | a * b;
#else
    return (two_words)a * b;
#endif
}
#endif
