#include "interp/8lang/segment.h"

#include <string.h>

void lang8_start_cache(struct machine *m)
{
    struct lang8 *vm = machine_vm(m);
    unsigned cells = vm->grid.starts[vm->grid.lines];
    unsigned affordable = pool_available(&m->pool) / 4 / (unsigned)sizeof(struct segment);
    unsigned count = 1;
    while (count < 64 + cells / 4 && count * 2 <= smaller(affordable, 1U << 16))
        count *= 2;
    vm->segments = pool_alloc(&m->pool, count * sizeof(struct segment));
    vm->segment_mask = count - 1;
    if (vm->segments)
        memset(vm->segments, 0, count * sizeof(struct segment));
}

void lang8_drop_cache(struct machine *m)
{
    struct lang8 *vm = machine_vm(m);
    machine_free(m, vm->segments);
    vm->segments = NULL;
}

struct segment *lang8_cached_segment(const struct lang8 *vm, const struct heading *from)
{
    if (UNLIKELY(!vm->segments))
        return NULL;
    unsigned hash = (from->x * 4 + from->direction + (from->y << 12)) * 0x9E3779B1U >> 16;
    return &vm->segments[hash & vm->segment_mask];
}
