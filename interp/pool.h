/* An allocator over a fixed stretch of memory. Blocks are 8-byte aligned. */
#pragma once

#include "interp/memory.h"

#define POOL_MAX_SIZE (1U << 30)

struct pool {
    unsigned size, used, peak; /* in bytes, block headers included */
    unsigned occupied;         /* a bit for each bin that may hold a block */
    struct pool_block *spare;  /* the small block freed last, kept whole for the next of its size */
    struct pool_block *bins[POOL_BINS];
};

/* Starts afresh, which frees every earlier block at once. At most POOL_MAX_SIZE bytes. */
void pool_init(struct pool *pool, struct memory memory);
/* Returns NULL if there is no room. */
void *pool_alloc(struct pool *pool, size_t size);
/* Like realloc. Returns NULL, and leaves the block as it was, if there is no room. */
void *pool_resize(struct pool *pool, void *data, size_t size);
void pool_free(struct pool *pool, void *data);

/*
 * Passes `take` each stretch of a pool's memory that holds anything, in order. With the struct,
 * they are its whole state.
 */
void pool_list_contents(const struct pool *pool, struct memory memory,
                        void (*take)(void *context, struct memory stretch), void *context);

static inline unsigned pool_available(const struct pool *pool)
{
    return pool->size - pool->used;
}
