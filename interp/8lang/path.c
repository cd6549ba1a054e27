/* How a thread moves, a cell or a segment at a time. */
#include "interp/8lang/segment.h"

/* From here a segment ends at its next mirror, so that a closed orbit needs few segments. */
enum { LONG_SEGMENT = 48 };

/* The debugger calls it too, which must not cost the engine a call. */
inline unsigned lang8_move(const struct lang8 *vm, struct heading *heading)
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
        at.direction = direction_reflect(cell, arriving);
        segment->to = at;
        if (MAY_HAVE("#") && cell == '#') {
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
    struct segment *cached = lang8_cached_segment(vm, from);
    if (LIKELY(cached)) {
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
        if (MAY_HAVE("#") && segment->ending == ENDS_ON_BRANCH && thread->value != 0)
            thread->heading.direction = direction_branch(segment->to.direction, thread->value);
    }
}
