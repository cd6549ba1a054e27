/* The few compiler extensions that the portable code relies on. */
#pragma once

#include "interp/config.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

_Static_assert(sizeof(unsigned) == 4, "sizes and counts are 32-bit unsigned on every target");

/* As wide as the CPU's arithmetic, which in WebAssembly is wider than a pointer. */
#ifdef __wasm__
typedef int64_t cpu_int;
typedef uint64_t cpu_uint;
#else
typedef intptr_t cpu_int;
typedef uintptr_t cpu_uint;
#endif

/* The images are built for size, so inner loops say what must and must not be inlined. */
#define INLINE      static inline __attribute__((always_inline))
#define NOINLINE    __attribute__((noinline))
#define LIKELY(x)   __builtin_expect(!!(x), 1)
#define UNLIKELY(x) __builtin_expect(!!(x), 0)
/* Hides how a variable got its value, so that it stays in one register instead of being redone. */
#define KEEP(x) __asm__("" : "+r"(x))

/* Natively, an inner loop's speed otherwise varies by a third with where the linker puts it. */
#if __STDC_HOSTED__
#define ON_A_CACHE_LINE __attribute__((aligned(64)))
#else
#define ON_A_CACHE_LINE
#endif

/* The same for each place that threaded code jumps to. Clang has no such attribute. */
#if __STDC_HOSTED__ && !defined(__clang__)
#define JUMPS_ON_CACHE_LINES __attribute__((optimize("align-jumps=64")))
#else
#define JUMPS_ON_CACHE_LINES
#endif

#define PRINTF(n)    __attribute__((format(printf, n, (n) + 1)))
#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static inline unsigned smaller(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

static inline bool is_digit(uint32_t c)
{
    return c - '0' < 10;
}
