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

unsigned lang8_move(const struct lang8 *vm, struct heading *heading)
{
    static const struct {
        int8_t x, y;
        uint8_t splitter; /* the cell whose point a thread meets, going this way */
    } ways[] = {
        [RIGHT] = {1, 0, '<'}, [DOWN] = {0, 1, '^'}, [LEFT] = {-1, 0, '>'}, [UP] = {0, -1, 'v'}};

    heading->x += (unsigned)ways[heading->direction].x;
    heading->y += (unsigned)ways[heading->direction].y;
    if (heading->y >= vm->grid.lines || heading->x >= vm->width)
        return EVENT + CELL_OUTSIDE;
    if (heading->x >= grid_length(&vm->grid, heading->y))
        return ' ';
    unsigned cell = grid_line(&vm->grid, heading->y)[heading->x];
    bool splits = cell == ways[heading->direction].splitter;
    return splits || cell == '.' || cell == ',' || cell == 'T' ? EVENT + cell : cell;
}

static uint8_t reflect(unsigned cell, uint8_t direction)
{
    bool vertical = direction_is_vertical(direction);
    if (cell == '\\')
        return direction_turn(direction, vertical ? TURN_LEFT : TURN_RIGHT);
    if (cell == '/')
        return direction_turn(direction, vertical ? TURN_RIGHT : TURN_LEFT);
    if (cell == (vertical ? '_' : '|'))
        return direction_turn(direction, TURN_BACK);
    return direction;
}

static NOINLINE void trace(const struct lang8 *vm, struct segment *segment,
                           const struct heading *from, unsigned longest)
{
    struct heading at = segment->from = *from;
    unsigned length = 0;
    int gain = 0;
    segment->ending = ENDS_OPEN;
    segment->to = at;
    while (length < longest) {
        uint8_t arriving = at.direction;
        unsigned cell = lang8_move(vm, &at);
        if (cell >= EVENT) {
            segment->ending = ENDS_BEFORE_EVENT;
            break;
        }
        length++;
        gain += (cell == '+') - (cell == '-');
        at.direction = reflect(cell, arriving);
        segment->to = at;
        if (cell == '#') {
            segment->ending = ENDS_ON_BRANCH;
            break;
        }
        if (at.direction != arriving && length >= LONG_SEGMENT)
            break;
    }
    segment->length = (uint8_t)length;
    segment->gain = (int16_t)gain;
}

/* Returns a segment of at most `ticks`, from the cache if possible and else in `scratch`. */
INLINE const struct segment *find_segment(struct lang8 *vm, const struct heading *from,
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

void lang8_coast(struct lang8 *vm, struct thread *thread, unsigned ticks)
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
            thread->heading.direction =
                direction_turn(segment->to.direction, thread->value > 0 ? TURN_LEFT : TURN_RIGHT);
    }
}
