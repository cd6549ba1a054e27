#include "interp/caption.h"
#include "interp/8lang/8lang.h"

static const struct message *script_at_an_event(void)
{
    return MESSAGE(
        ". print $v{|, which is '$c'}\n"
        ", read a character in place of $v\n"
        "T fail: 'T' is reserved\n"
        "e leave the lines with $v, which ends the program\n"
        "? split, and send $v {down and up|left and right}");
}

static const struct message *script_elsewhere(void)
{
    return MESSAGE(
        "+ add 1 to $v\n"
        "- subtract 1 from $v\n"
        "# $v is {zero, so go on|positive, so turn left and go|negative, so turn right and go} "
        "$w\n"
        "? {go on|bounce} $w");
}

static const struct thread *thread_at(const struct lang8 *vm, unsigned index)
{
    return (const struct thread *)vm->threads.data + index;
}

/* As lang8_move gives it. */
static unsigned cell_ahead(const struct lang8 *vm, unsigned index, struct heading *next)
{
    *next = thread_at(vm, index)->heading;
    return lang8_move(vm, next);
}

/* The oldest of those that do the most: an event, or else any other instruction. */
static unsigned busiest_thread(const struct lang8 *vm)
{
    unsigned chosen = ANY_THREAD;
    for (unsigned i = 0; i < vm->thread_count; i++) {
        struct heading next;
        unsigned cell = cell_ahead(vm, i, &next);
        if (cell >= EVENT)
            return i;
        if (chosen == ANY_THREAD && caption_is_among(cell, "+-#/\\|_"))
            chosen = i;
    }
    return chosen == ANY_THREAD ? 0 : chosen;
}

bool lang8_is_quiet(struct machine *m)
{
    const struct lang8 *vm = machine_vm(m);
    struct heading next;
    return cell_ahead(vm, busiest_thread(vm), &next) < EVENT;
}

static uint8_t way_after(const struct caption *caption)
{
    const struct lang8 *vm = machine_vm(caption->m);
    int64_t value = thread_at(vm, caption->thread)->value;
    struct heading next;
    unsigned cell = cell_ahead(vm, caption->thread, &next);
    return cell == '#' && value != 0 ? direction_branch(next.direction, value)
                                     : direction_reflect(cell, next.direction);
}

/* $v is the value, $c its character, and $w the way that the thread goes on. */
static void fill_in(struct caption *caption, uint8_t name)
{
    static const char ways[][sizeof "right"] = {"right", "down", "left", "up"};
    int64_t value = thread_at(machine_vm(caption->m), caption->thread)->value;
    if (name == 'w')
        sink_text(&caption->view.text, ways[way_after(caption)]);
    else if (name == 'c')
        view_cell(&caption->view, (uint32_t)value);
    else
        print(&caption->view.text, "%lld", (long long)value);
}

void lang8_word_step(struct machine *m, struct caption *caption)
{
    const struct lang8 *vm = machine_vm(m);
    if (caption->thread == ANY_THREAD)
        caption->thread = busiest_thread(vm);
    const struct thread *thread = thread_at(vm, caption->thread);
    struct heading next;
    unsigned cell = cell_ahead(vm, caption->thread, &next);
    bool leaves = cell == EVENT + CELL_OUTSIDE;
    const struct heading *at = leaves ? &thread->heading : &next;
    if (vm->thread_count > 1)
        print(&caption->view.text, MESSAGE("thread %u at %u:%u, "), caption->thread + 1,
              at->y + 1 + m->source.lines_skipped, at->x + 1);
    caption_begin(caption, leaves ? ' ' : grid_picture(&vm->grid, next.y, next.x), fill_in);
    if (cell == EVENT + '.')
        caption_say(caption, script_at_an_event(), '.',
                    thread->value >> 32 == 0 && unicode_is_scalar((uint32_t)thread->value));
    else if (cell >= EVENT)
        caption_say(caption, script_at_an_event(), leaves ? 'e' : cell - EVENT,
                    direction_is_vertical(next.direction));
    else if (cell == '#')
        caption_say(caption, script_elsewhere(), cell, thread->value < 0 ? 2 : thread->value > 0);
    else
        caption_say(caption, script_elsewhere(), cell, way_after(caption) != next.direction);
}
