/*
 * Free blocks are listed by size, a list for each power of two, and merge with their neighbours
 * as soon as they are freed, or, for the one small block that is kept spare, at the next request
 * that it does not fit. So no two free blocks touch, and holes do not outlive their cause.
 */
#include "interp/pool.h"

#include <string.h>

struct pool_block {
    size_t tag; /* the size, with the flags below in its low bits */
    /* The rest exists only while the block is free. Its last word then repeats the size. */
    struct pool_block *next, **link;
};

enum {
    FREE = 1,
    FOLLOWS_FREE = 2,
    ALIGNMENT = 8,
    HEADER = sizeof(size_t),
    LARGEST_SPARE = 32 * sizeof(size_t),
    SMALLEST = sizeof(struct pool_block) + sizeof(size_t),
};

INLINE size_t size_of(const struct pool_block *block)
{
    return block->tag & ~(size_t)(ALIGNMENT - 1);
}

INLINE struct pool_block *block_at(void *base, size_t offset)
{
    return (struct pool_block *)((uint8_t *)base + offset);
}

INLINE struct pool_block *block_before(void *base, size_t offset)
{
    return (struct pool_block *)((uint8_t *)base - offset);
}

INLINE size_t free_size_before(const struct pool_block *block)
{
    return block->tag & FOLLOWS_FREE ? ((const size_t *)block)[-1] : 0;
}

INLINE size_t block_size_for(size_t payload)
{
    size_t size = (payload + HEADER + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    return size < SMALLEST ? SMALLEST : size;
}

INLINE unsigned bin_for(size_t size)
{
    enum { LEAST_POWER = 4 };
    unsigned power = 31 - (unsigned)__builtin_clz((unsigned)size);
    return smaller(power - LEAST_POWER, POOL_BINS - 1);
}

static void add_free(struct pool *pool, struct pool_block *block, size_t size)
{
    unsigned bin = bin_for(size);
    struct pool_block *after = block_at(block, size);
    block->tag = size | FREE;
    ((size_t *)after)[-1] = size;
    after->tag |= FOLLOWS_FREE;

    block->link = &pool->bins[bin];
    block->next = pool->bins[bin];
    if (block->next)
        block->next->link = &block->next;
    pool->bins[bin] = block;
    pool->occupied |= 1U << bin;
}

INLINE void remove_free(struct pool_block *block)
{
    *block->link = block->next;
    if (block->next)
        block->next->link = block->link;
}

INLINE void *use(struct pool *pool, struct pool_block *block, size_t size)
{
    pool->used += (unsigned)size;
    if (pool->used > pool->peak)
        pool->peak = pool->used;
    return block_at(block, HEADER);
}

/* Puts the first `size` of `room` unlisted bytes to use, and lists the rest. */
static void *claim(struct pool *pool, struct pool_block *block, size_t room, size_t size)
{
    if (room - size >= SMALLEST) {
        add_free(pool, block_at(block, size), room - size);
    } else {
        size = room;
        block_at(block, size)->tag &= ~(size_t)FOLLOWS_FREE;
    }
    block->tag = size | (block->tag & FOLLOWS_FREE);
    return use(pool, block, size);
}

/* The bytes before the first block, which align what it holds. */
static unsigned padding_of(struct memory memory)
{
    return (unsigned)(-((uintptr_t)memory.start + HEADER) % ALIGNMENT);
}

void pool_init(struct pool *pool, struct memory memory)
{
    memset(pool, 0, sizeof *pool);
    unsigned skip = padding_of(memory);
    if (memory.size < skip + SMALLEST + HEADER)
        return;
    pool->size = (memory.size - skip - HEADER) & ~(ALIGNMENT - 1U);
    /* A last header that is never free stops merges from running off the end. */
    block_at(memory.start, skip + pool->size)->tag = 0;
    add_free(pool, block_at(memory.start, skip), pool->size);
}

/* Takes constant time, unless only the request's own bin can serve it. */
INLINE struct pool_block *find_free(struct pool *pool, size_t size)
{
    unsigned bin = bin_for(size);
    struct pool_block *block = pool->bins[bin];
    if (block && size_of(block) >= size)
        return block;

    for (unsigned larger; (larger = pool->occupied & ~1U << bin) != 0;) {
        unsigned next = (unsigned)__builtin_ctz(larger);
        if (pool->bins[next])
            return pool->bins[next];
        pool->occupied &= ~(1U << next);
    }
    while (block && size_of(block) < size)
        block = block->next;
    return block;
}

static void merge_free(struct pool *pool, struct pool_block *block)
{
    size_t size = size_of(block);
    size_t before = free_size_before(block);
    struct pool_block *after = block_at(block, size);
    if (after->tag & FREE) {
        remove_free(after);
        size += size_of(after);
    }
    if (before > 0) {
        block = block_before(block, before);
        remove_free(block);
    }
    add_free(pool, block, before + size);
}

INLINE void give_up_spare(struct pool *pool)
{
    if (pool->spare) {
        merge_free(pool, pool->spare);
        pool->spare = NULL;
    }
}

void *pool_alloc(struct pool *pool, size_t size)
{
    if (size > pool->size)
        return NULL;
    size = block_size_for(size);
    struct pool_block *block = pool->spare;
    if (block && size_of(block) == size) {
        pool->spare = NULL;
        return use(pool, block, size);
    }
    give_up_spare(pool);
    block = find_free(pool, size);
    if (!block)
        return NULL;
    remove_free(block);
    return claim(pool, block, size_of(block), size);
}

void pool_free(struct pool *pool, void *data)
{
    if (!data)
        return;
    struct pool_block *block = block_before(data, HEADER);
    pool->used -= (unsigned)size_of(block);
    if (size_of(block) > LARGEST_SPARE) {
        merge_free(pool, block);
    } else {
        give_up_spare(pool);
        pool->spare = block;
    }
}

void *pool_resize(struct pool *pool, void *data, size_t size)
{
    if (!data || size > pool->size)
        return pool_alloc(pool, size);
    give_up_spare(pool);
    struct pool_block *block = block_before(data, HEADER);
    size_t old = size_of(block);
    size_t wanted = block_size_for(size);
    struct pool_block *after = block_at(block, old);
    size_t room = old + (after->tag & FREE ? size_of(after) : 0);
    size_t before = room < wanted ? free_size_before(block) : 0;

    if (before + room < wanted) {
        void *moved = pool_alloc(pool, size);
        if (moved) {
            memcpy(moved, data, old - HEADER);
            pool_free(pool, data);
        }
        return moved;
    }
    if (after->tag & FREE)
        remove_free(after);
    if (before > 0) {
        block = block_before(block, before);
        remove_free(block);
        memmove(block_at(block, HEADER), data, old - HEADER);
    }
    pool->used -= (unsigned)old;
    return claim(pool, block, before + room, wanted);
}

void pool_list_contents(const struct pool *pool, struct memory memory,
                        void (*take)(void *context, struct memory stretch), void *context)
{
    enum { SMALLEST_GAP = 256 };
    if (pool->size == 0)
        return;
    uint8_t *start = memory.start + padding_of(memory);
    uint8_t *next = start;
    for (size_t size; (size = size_of(block_at(next, 0))) > 0; next += size) {
        if (block_at(next, 0)->tag & FREE && size >= SMALLEST_GAP) {
            uint8_t *gap = next + sizeof(struct pool_block);
            take(context, (struct memory){start, (unsigned)(gap - start)});
            start = next + size - sizeof(size_t);
        }
    }
    take(context, (struct memory){start, (unsigned)(next + HEADER - start)});
}
