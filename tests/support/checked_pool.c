#include "tests/support/checked_pool.h"

#include <stdlib.h>
#include <string.h>

enum { OVERHEAD = 8 };

struct pool_block {
    struct pool_block *next, *previous;
    size_t size;
    uint8_t data[];
};

struct checked_pool checked_pool;
static struct pool_block live = {&live, &live, 0};

static struct pool_block *block_of(void *data)
{
    return (struct pool_block *)((uint8_t *)data - offsetof(struct pool_block, data));
}

void pool_init(struct pool *pool, struct memory memory)
{
    for (struct pool_block *block = live.next, *next = NULL; block != &live; block = next) {
        next = block->next;
        free(block);
    }
    live.next = live.previous = &live;
    *pool = (struct pool){.size = memory.size};
    checked_pool.requests = 0;
}

void *pool_alloc(struct pool *pool, size_t size)
{
    bool refused = ++checked_pool.requests - checked_pool.fail_from < checked_pool.fail_count;
    if (refused || size > pool->size || size + OVERHEAD > pool_available(pool))
        return NULL;
    struct pool_block *block = malloc(sizeof *block + size);
    if (!block)
        abort();
    *block = (struct pool_block){live.next, &live, size};
    live.next->previous = block;
    live.next = block;
    pool->used += (unsigned)size + OVERHEAD;
    pool->peak = pool->used > pool->peak ? pool->used : pool->peak;
    return memset(block->data, 0xA5, size);
}

void pool_free(struct pool *pool, void *data)
{
    if (!data)
        return;
    struct pool_block *block = block_of(data);
    block->next->previous = block->previous;
    block->previous->next = block->next;
    pool->used -= (unsigned)block->size + OVERHEAD;
    free(block);
}

/* Always moves, which is the harder case for the caller. */
void *pool_resize(struct pool *pool, void *data, size_t size)
{
    void *moved = pool_alloc(pool, size);
    if (moved && data) {
        memcpy(moved, data, size < block_of(data)->size ? size : block_of(data)->size);
        pool_free(pool, data);
    }
    return moved;
}
