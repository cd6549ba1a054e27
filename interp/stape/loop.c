#include "interp/stape/loop.h"

#include <string.h>

INLINE size_t loop_size(unsigned length)
{
    return offsetof(struct loop, cells) + length * sizeof(cell);
}

void stape_cells_move(cell *to, const cell *from, unsigned count)
{
    /* The boards' memmove goes a byte at a time. */
    if (LARGE_CPU)
        memmove(to, from, count * sizeof *to);
    else if ((uintptr_t)to < (uintptr_t)from)
        for (const cell *end = from + count; from != end;)
            *to++ = *from++;
    else
        while (count-- > 0)
            to[count] = from[count];
}

INLINE struct loop *staple(struct loop *loop, unsigned length)
{
    loop->speed = integer_of(-1);
    loop->length = length;
    loop->dp = loop->cursor = 0;
    loop->flat = false;
    if (WITH_TUTOR)
        loop->origin = 0;
    loop->cells[0] = STAPLES;
    return loop;
}

struct loop *stape_loop_new(struct machine *m, const cell *cells, unsigned count)
{
    struct loop *loop = staple(machine_alloc(m, loop_size(count + 1)), count + 1);
    cell common_bits = STAPLES;
    for (unsigned i = cells ? count : 0; i > 0; i--)
        common_bits &= loop->cells[i] = cells[i - 1];
    loop->flat = !is_loop(common_bits);
    return loop;
}

struct loop *stape_loop_resize(struct machine *m, struct loop *loop, unsigned length)
{
    machine_work(m, length);
    loop = machine_resize(m, loop, loop_size(length));
    loop->length = length;
    return loop;
}

void stape_loop_build_start(struct machine *m, struct buffer *built)
{
    buffer_extend(m, built, loop_size(1));
}

void stape_loop_build_add(struct machine *m, struct buffer *built, cell c)
{
    *(cell *)buffer_extend(m, built, sizeof c) = c;
    machine_work(m, 1);
}

struct loop *stape_loop_build_finish(struct machine *m, struct buffer *built)
{
    buffer_trim(m, built);
    struct loop *loop =
        staple(built->data, (unsigned)((built->length - loop_size(0)) / sizeof(cell)));
    *built = (struct buffer){0};
    return loop;
}

bool stape_loop_has_inner(const struct loop *loop)
{
    for (unsigned i = 1; i < loop->length; i++)
        if (is_loop(loop->cells[i]))
            return true;
    return false;
}

struct loop *stape_loop_next_inner(struct loop *loop)
{
    for (unsigned i = loop->cursor + 1; !loop->flat && i < loop->length; i++) {
        if (is_loop(loop->cells[i])) {
            struct loop *inner = as_loop(loop->cells[i]);
            loop->cursor = i;
            inner->cursor = 0;
            inner->parent = loop;
            return inner;
        }
    }
    return NULL;
}

static struct loop *copy_shallow(struct machine *m, const struct loop *original)
{
    return stape_loop_new(m, original->cells + 1, original->length - 1);
}

cell stape_cell_copy(struct machine *m, cell original)
{
    if (!is_loop(original))
        return original;
    struct loop *root = copy_shallow(m, as_loop(original));
    for (struct loop *copy = root;;) {
        const struct loop *shared = stape_loop_next_inner(copy);
        if (shared) {
            struct loop *inner = copy_shallow(m, shared);
            inner->parent = copy;
            copy->cells[copy->cursor] = (cell)inner;
            copy = inner;
        } else if (copy != root) {
            copy = copy->parent;
        } else {
            return (cell)root;
        }
    }
}

void stape_cell_free(struct machine *m, cell c)
{
    if (!is_loop(c))
        return;
    struct loop *loop = as_loop(c);
    loop->cursor = 0;
    loop->parent = NULL;
    while (loop) {
        struct loop *next = stape_loop_next_inner(loop);
        if (!next) {
            next = loop->parent;
            if (!integer_is_small(loop->speed))
                integer_release(m, loop->speed);
            machine_free(m, loop);
        }
        loop = next;
    }
}

static bool look_alike(cell a, cell b)
{
    return is_loop(a) || is_loop(b) ? is_loop(a | b) : cell_char(a) == cell_char(b);
}

bool stape_cell_matches(struct machine *m, cell a, cell b)
{
    if (!is_loop(a | b))
        return look_alike(a, b);
    const struct loop *first = as_loop(a);
    const struct loop *second = as_loop(b);
    if (first->length != second->length)
        return false;
    machine_work(m, first->length);
    for (unsigned i = 1; i < first->length; i++)
        if (!look_alike(first->cells[i], second->cells[i]))
            return false;
    return true;
}

void stape_cell_print(struct machine *m, cell c, bool expand)
{
    struct sink *out = &m->channel->out;
    if (!is_loop(c)) {
        sink_char(out, cell_char(c));
        return;
    }
    struct loop *loop = as_loop(c);
    for (unsigned i = 1;; i++) {
        if (i == loop->length) {
            if (loop == as_loop(c))
                return;
            loop = loop->parent;
            i = loop->cursor;
        } else if (!is_loop(loop->cells[i])) {
            sink_char(out, cell_char(loop->cells[i]));
        } else if (expand) {
            loop->cursor = i - 1;
            loop = stape_loop_next_inner(loop);
            i = 0;
        }
    }
}
