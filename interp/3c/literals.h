/* The strings that feed mode has loaded lately, so that a loop makes each only once. */
#pragma once

#include "interp/3c/3c.h"

enum { KEPT_LITERALS = LARGE_CPU ? 256 : 16 };

#define NO_NUMBER UINT32_MAX

struct literal {
    const uint8_t *opening; /* its first ':', or NULL */
    value string;
    unsigned steps;  /* both colons included */
    unsigned number; /* if it is a few digits and nothing else */
};

/* Where that string would be kept. vm->literals must not be NULL. */
INLINE struct literal *literal_at(const struct c3 *vm, const uint8_t *opening)
{
    return &vm->literals[(size_t)(opening - vm->grid.cells) / 2 % KEPT_LITERALS];
}
