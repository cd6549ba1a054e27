#include "interp/view.h"
#include "interp/8lang/8lang.h"

static int arrow(const struct thread *thread)
{
    static const uint16_t arrows[] = {0x2192, 0x2193, 0x2190, 0x2191};
    return arrows[thread->heading.direction];
}

static uint32_t lang8_cell(const struct machine *m, unsigned row, unsigned column)
{
    const struct lang8 *vm = machine_vm(m);
    const struct thread *thread = vm->threads.data;
    for (unsigned left = vm->thread_count; left > 0; left--, thread++)
        if (thread->heading.y == row && thread->heading.x == column)
            return (uint32_t)arrow(thread) | MARK_IP;
    return grid_picture(&vm->grid, row, column);
}

void lang8_draw(struct machine *m, struct view *view)
{
    enum { ENTRY_ROOM = 22 };
    const struct lang8 *vm = machine_vm(m);
    const struct thread *thread = vm->threads.data;
    unsigned count = vm->thread_count;
    const struct view_grid grid = {
        .cell = lang8_cell,
        .rows = vm->grid.lines,
        .focus_row = thread[view->followed].heading.y,
        .focus_column = thread[view->followed].heading.x,
        .many_marks = count > 1,
    };
    view_draw_grid(view, m, &grid);

    /* At an error, the other threads may have run ahead. */
    bool is_at_error = m->mid_step || m->outcome.state == STATE_FAILED;
    if (is_at_error) {
        thread += lang8_thread_in_question(m);
        count = 1;
    }
    print(&view->text, is_at_error ? "thread:" : "threads:");
    for (; count > 0; count--, thread++) {
        if (view->column + ENTRY_ROOM > view->width) {
            if (view->lines_left <= 1) {
                print(&view->text, MESSAGE("  and %u more"), count);
                break;
            }
            view_finish_line(view);
        }
        print(&view->text, MESSAGE("  %u:%u%c%lld"),
              thread->heading.y + 1 + m->source.lines_skipped, thread->heading.x + 1, arrow(thread),
              (long long)thread->value);
    }
}

static bool lang8_has_cell(const struct machine *m, struct position at)
{
    const struct lang8 *vm = machine_vm(m);
    return at.line <= vm->grid.lines && at.column <= vm->width;
}

static bool lang8_locate_step(struct machine *m, unsigned index, struct position *at)
{
    const struct lang8 *vm = machine_vm(m);
    if (index >= vm->thread_count)
        return false;
    struct heading next = ((const struct thread *)vm->threads.data)[index].heading;
    lang8_move(vm, &next);
    *at = (struct position){next.y + 1, next.x + 1};
    return true;
}

static void lang8_list_pointers(const struct machine *m, pointer_taker *take)
{
    const struct lang8 *vm = machine_vm(m);
    const struct thread *threads = vm->threads.data;
    for (unsigned i = 0; i < vm->thread_count; i++) {
        struct heading at = threads[i].heading;
        take((struct position){at.y + 1, at.x + 1}, POINTER_RIGHT + at.direction);
    }
}

static const struct tutor lang8_tutor = {
    .locate_step = lang8_locate_step,
    .list_pointers = FOR_POINTERS(lang8_list_pointers),
    .word_step = lang8_word_step,
    .is_quiet = lang8_is_quiet,
};

const struct inspector lang8_inspector = {
    .has_cell = lang8_has_cell,
    .points_at_last_cell = true,
    .tutor = FOR_TUTOR(&lang8_tutor),
};
