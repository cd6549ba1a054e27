/*
 * Between events a thread concerns nobody else, and between one # and the next its path does not
 * depend on its value. Such a stretch is compiled once into a segment, then crossed in one move.
 */
#include "interp/8lang/8lang.h"

#include <string.h>

enum {
    LONGEST_SEGMENT = 255,
    /* From here a segment ends at its next mirror, so that a closed orbit needs few segments. */
    LONG_SEGMENT = 48,
};

enum ending { UNUSED, ENDS_OPEN, ENDS_ON_BRANCH, ENDS_BEFORE_EVENT };

struct segment {
    struct heading from, to;
    int16_t gain; /* in the thread's value */
    uint8_t length;
    uint8_t ending;
};

void field_start_cache(struct machine *m)
{
    struct field *vm = machine_vm(m);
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

void field_drop_cache(struct machine *m)
{
    struct field *vm = machine_vm(m);
    machine_free(m, vm->segments);
    vm->segments = NULL;
}

unsigned field_move(const struct field *vm, struct heading *heading)
{
    *(heading->direction & 1 ? &heading->y : &heading->x) += 1U - (heading->direction & 2U);
    if (heading->y >= vm->grid.lines || heading->x >= vm->width)
        return EVENT + CELL_OUTSIDE;
    if (heading->x >= grid_length(&vm->grid, heading->y))
        return ' ';
    unsigned cell = grid_line(&vm->grid, heading->y)[heading->x];
    bool splits = cell == (uint8_t) "<^>v"[heading->direction];
    return splits || cell == '.' || cell == ',' || cell == 'T' ? EVENT + cell : cell;
}

static uint8_t reflect(unsigned cell, uint8_t direction)
{
    if (cell == '\\')
        return direction ^ 1;
    if (cell == '/')
        return direction ^ 3;
    if (cell == (direction & 1 ? '_' : '|'))
        return direction ^ 2;
    return direction;
}

static NOINLINE void trace(const struct field *vm, struct segment *segment,
                           const struct heading *from, unsigned longest)
{
    struct heading at = segment->from = *from;
    unsigned length = 0;
    int gain = 0;
    segment->ending = ENDS_OPEN;
    for (segment->to = at; length < longest; segment->to = at) {
        uint8_t arriving = at.direction;
        unsigned cell = field_move(vm, &at);
        if (cell >= EVENT) {
            segment->ending = ENDS_BEFORE_EVENT;
            break;
        }
        length++;
        gain += (cell == '+') - (cell == '-');
        at.direction = reflect(cell, arriving);
        if (cell == '#')
            segment->ending = ENDS_ON_BRANCH;
        if (cell == '#' || (at.direction != arriving && length >= LONG_SEGMENT))
            longest = 0;
    }
    segment->length = (uint8_t)length;
    segment->gain = (int16_t)gain;
}

/* Returns a segment of at most `ticks`, from the cache if possible and else in `scratch`. */
INLINE const struct segment *find_segment(struct field *vm, const struct heading *from,
                                          unsigned ticks, struct segment *scratch)
{
    if (LIKELY(vm->segments)) {
        unsigned hash = (from->x * 4 + from->direction + (from->y << 12)) * 0x9E3779B1U >> 16;
        struct segment *cached = &vm->segments[hash & vm->segment_mask];
        bool hit = cached->from.x == from->x && cached->from.y == from->y &&
                   cached->from.direction == from->direction && cached->ending != UNUSED;
        if (LIKELY(hit && cached->length <= ticks))
            return cached;
        if (ticks >= LONGEST_SEGMENT)
            scratch = cached;
    }
    trace(vm, scratch, from, smaller(ticks, LONGEST_SEGMENT));
    return scratch;
}

void field_coast(struct field *vm, struct thread *thread, unsigned ticks)
{
    struct segment scratch;
    while (ticks > 0) {
        const struct segment *segment = find_segment(vm, &thread->heading, ticks, &scratch);
        ticks -= segment->length;
        thread->due += segment->length;
        thread->value += segment->gain;
        thread->heading = segment->to;
        if (segment->ending == ENDS_BEFORE_EVENT)
            break;
        if (segment->ending == ENDS_ON_BRANCH && thread->value != 0)
            thread->heading.direction = (segment->to.direction + (thread->value > 0 ? 3 : 1)) & 3;
    }
}
