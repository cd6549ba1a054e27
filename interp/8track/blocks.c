/* Keeps compiled blocks, and runs them. */
#include "interp/8track/block.h"

#include <string.h>

enum { BUCKETS = LARGE_CPU ? 256 : 32 };

struct block_cache {
    uint8_t *written; /* see block_written_bit; the blocks have the room up to here */
    uint8_t *unused;
    struct block *buckets[BUCKETS];
};

static void forget_blocks(struct block_cache *cache)
{
    memset(cache->buckets, 0, sizeof cache->buckets);
    cache->unused = (uint8_t *)(cache + 1);
}

void track8_start_cache(struct machine *m)
{
    enum { MOST_OPERATIONS_KEPT = 1 << 16 };
    struct track8 *vm = machine_vm(m);
    uint64_t cells = (uint64_t)vm->width * vm->track_count;
    size_t operations = cells < MOST_OPERATIONS_KEPT ? (size_t)cells : MOST_OPERATIONS_KEPT;
    size_t least = sizeof(struct block_cache) + LARGEST_BLOCK + vm->width;
    size_t size =
        smaller((unsigned)(least + 3 * (LARGEST_BLOCK + operations * sizeof(struct operation))),
                pool_available(&m->pool) / 2);
    vm->cache = size >= least ? pool_alloc(&m->pool, size) : NULL;
    if (vm->cache) {
        vm->cache->written = memset((uint8_t *)vm->cache + size - vm->width, 0, vm->width);
        forget_blocks(vm->cache);
    }
}

void track8_drop_cache(struct machine *m)
{
    struct track8 *vm = machine_vm(m);
    machine_free(m, vm->cache);
    vm->cache = NULL;
}

/* Only the first store to a cell matters: no block that is made after it counts on that cell. */
void track8_note_store(struct track8 *vm, unsigned track, unsigned column)
{
    struct block_cache *cache = vm->cache;
    uint8_t bit = block_written_bit(track);
    if (cache && (!(cache->written[column] & bit) || track8_track(vm, track) == vm->blank)) {
        cache->written[column] |= bit;
        forget_blocks(cache);
    }
}

/* Finds or makes the block that the exit leads to, and links it there if the exit survives that. */
static NOINLINE struct block *follow(struct machine *m, struct block_exit *exit)
{
    const struct track8 *vm = machine_vm(m);
    struct block_cache *cache = vm->cache;
    const struct place at = exit->to;
    struct block **bucket = &cache->buckets[(at.column + at.track * 37) % BUCKETS];
    struct block *block = *bucket;
    while (block && (block->from.column != at.column || block->from.track != at.track))
        block = block->next_in_bucket;
    if (block)
        return exit->block = block;

    if ((size_t)(cache->written - cache->unused) < LARGEST_BLOCK)
        forget_blocks(cache);
    else
        exit->block = (struct block *)cache->unused;
    block = (struct block *)cache->unused;
    *block = (struct block){.from = at, .next_in_bucket = *bucket};
    cache->unused = track8_compile(m, cache->written, block);
    return *bucket = block;
}

INLINE bool can_run(const struct track8 *vm, const struct block *block, const uint32_t *top,
                    unsigned budget)
{
    return block->steps - 1 < budget && (size_t)(top - vm->bottom) >= block->needs &&
           (size_t)(vm->ceiling - top) >= block->growth;
}

INLINE uint32_t *calculate(uint32_t *top, uint32_t op)
{
    top[-2] = track8_calculate(op, top[-1], top[-2]);
    return top - 1;
}

/* Each operation jumps to the next by itself, which spares a branch or two at every one. */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): it is a statement */
#define GO_ON() goto *handlers[(++operation)->kind]

/* Returns the first block that cannot run. */
static ON_A_CACHE_LINE JUMPS_ON_CACHE_LINES struct block *run_from(struct machine *m,
                                                                   struct block *block)
{
    static const void *const handlers[] = {
        [OP_PUSH] = &&push,
        [OP_LOAD] = &&load,
        [OP_STORE] = &&store,
        [OP_ADD] = &&add,
        [OP_SUBTRACT] = &&subtract,
        [OP_MULTIPLY] = &&multiply,
        [OP_DIVIDE] = &&divide,
        [OP_EQUAL] = &&equal,
        [OP_NOT] = &&negate,
        [OP_DUPLICATE] = &&duplicate,
        [OP_DISCARD] = &&discard,
        [OP_PRINT_NUMBER] = &&print_number,
        [OP_PRINT_TEXT] = &&print_text,
        [OP_BRANCH] = &&branch,
        [OP_GO_ON] = &&first_exit,
    };
    struct track8 *vm = machine_vm(m);
    uint32_t *top = vm->top;
    unsigned budget = m->budget;
    const struct operation *operation = NULL;
    struct block_exit *exit = NULL;

enter:
    if (!can_run(vm, block, top, budget))
        goto leave;
    operation = block->operations;
    goto *handlers[operation->kind];
push:
    *top++ = operation->number;
    GO_ON();
load:
    *top++ = *operation->cell;
    GO_ON();
store:
    *operation->cell = *--top;
    GO_ON();
add:
    top = calculate(top, '+');
    GO_ON();
subtract:
    top = calculate(top, '-');
    GO_ON();
multiply:
    top = calculate(top, '*');
    GO_ON();
divide:
    if (top[-2] == 0)
        goto leave;
    top = calculate(top, '%');
    GO_ON();
equal:
    top = calculate(top, '=');
    GO_ON();
negate:
    top[-1] = top[-1] == 0;
    GO_ON();
duplicate:
    top[0] = top[-1];
    top++;
    GO_ON();
discard:
    top--;
    GO_ON();
print_number:
    sink_decimal(channel_choose(m->channel, operation->to_stderr), *--top);
    GO_ON();
print_text:
    sink_bytes(channel_choose(m->channel, operation->to_stderr), operation + 1, operation->number);
    operation += block_text_slots(operation->number);
    GO_ON();
branch:
    exit = &block->exits[1];
    if (*--top != 0)
        goto take_exit;
first_exit:
    exit = &block->exits[0];
take_exit:
    budget -= block->steps;
    block = LIKELY(exit->block) ? exit->block : follow(m, exit);
    goto enter;
leave:
    vm->top = top;
    m->budget = budget;
    return block;
}

void track8_run_blocks(struct machine *m)
{
    struct track8 *vm = machine_vm(m);
    if (!vm->cache) {
        vm->plain_steps = UINT32_MAX;
        return;
    }
    const struct block *block =
        run_from(m, follow(m, &(struct block_exit){.to = {vm->track, vm->column}}));
    vm->track = block->from.track;
    vm->column = block->from.column;
    vm->cells = track8_track(vm, vm->track);
    /* That brings the head to where a block starts, so none is made for the middle of another. */
    vm->plain_steps = block->steps > 0 ? block->steps : 1;
}
