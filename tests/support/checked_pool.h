/*
 * Takes the place of interp/pool.c. Each block comes from malloc, so that AddressSanitizer sees
 * overruns and stale pointers that the real pool would hide, and any allocation can be made to
 * fail.
 */
#pragma once

#include "interp/pool.h"

extern struct checked_pool {
    unsigned requests;  /* since pool_init */
    unsigned fail_from; /* requests fail from this number, counted from 1; 0 means none do */
    unsigned fail_count;
} checked_pool;
