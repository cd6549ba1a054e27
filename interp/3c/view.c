#include "interp/view.h"
#include "interp/3c/3c.h"

static uint32_t c3_cell(const struct machine *m, unsigned row, unsigned column)
{
    const struct c3 *vm = machine_vm(m);
    uint32_t c = grid_picture(&vm->grid, row, column);
    return row == vm->line && column == c3_column(vm) ? c | MARK_IP : c;
}

/* A runaway value may have millions of bytes, of which a line can show only the first. */
static int shown_of(const struct view *view, unsigned length)
{
    return (int)(LARGE_CPU ? smaller(length, view->width * (unsigned)UTF8_MAX) : length);
}

static void draw_long_integer(struct sink *text, integer n, unsigned digits)
{
    enum { DIGITS_SHOWN = 6 };
    sink_repeat(text, '-', integer_is_negative(n));
    for (unsigned place = digits; place > digits - DIGITS_SHOWN;)
        print(text, "%u", integer_digit(n, --place));
    print(text, "...(%u digits)", digits);
}

void c3_draw_value(struct machine *m, struct view *view, value v)
{
    enum kind kind = c3_kind(v);
    unsigned digits = WITH_TUTOR && kind == KIND_INTEGER ? integer_digit_count(v) : 0;
    if (kind == KIND_STRING) {
        struct text text;
        c3_string_text(&text, v);
        print(&view->text, MESSAGE("\"%.*s\""), shown_of(view, text.length),
              (const char *)text.bytes);
    } else if (digits > view->width) {
        draw_long_integer(&view->text, v, digits);
    } else {
        c3_print(m, &view->text, v);
    }
}

void c3_draw(struct machine *m, struct view *view)
{
    const struct c3 *vm = machine_vm(m);
    struct sink *text = &view->text;
    const struct view_grid grid = {
        .cell = c3_cell,
        .rows = vm->grid.lines,
        .focus_row = vm->line,
        .focus_column = c3_column(vm),
        .counts_from_0 = true,
    };
    view_draw_grid(view, m, &grid);

    if (vm->feed == FEED_LOADING)
        print(text, MESSAGE("feed mode: load \"%.*s"), shown_of(view, vm->text.length),
              (const char *)vm->text.data);
    else
        print(text, vm->feed == FEED_OFF ? "feed mode: off" : "feed mode: step");

    print(text, MESSAGE("\nstack, top first:"));
    for (const value *v = vm->top; v != vm->bottom && view->column < view->width;) {
        sink_byte(text, ' ');
        c3_draw_value(m, view, *--v);
    }

    print(text, MESSAGE("\nline array:"));
    for (unsigned line = 0; line < vm->grid.lines && view->column < view->width; line++) {
        if (vm->slots[line] != integer_of(0)) {
            print(text, MESSAGE(" [%u]="), line);
            c3_draw_value(m, view, vm->slots[line]);
        }
    }

    print(text, MESSAGE("\ncalls:"));
    const struct call *calls = vm->calls.data;
    for (size_t i = vm->calls.length / sizeof *calls; i-- > 0 && view->column < view->width;)
        print(text, MESSAGE(" %u:%u"), calls[i].line + 1 + m->source.lines_skipped,
              (unsigned)(calls[i].next - grid_line(&vm->grid, calls[i].line)));
}

static bool c3_has_cell(const struct machine *m, struct position at)
{
    const struct c3 *vm = machine_vm(m);
    return at.line <= vm->grid.lines && at.column <= grid_length(&vm->grid, at.line - 1) + 1;
}

/* A ':' takes the cell after it too. */
static bool c3_locate_step(struct machine *m, unsigned index, struct position *at)
{
    const struct c3 *vm = machine_vm(m);
    *at = (struct position){vm->line + 1, c3_column(vm) + 1 + index};
    return index == 0 ? !vm->lost_at : index == 1 && vm->feed == FEED_OFF && *vm->next == ':';
}

static const struct tutor c3_tutor = {
    .locate_step = c3_locate_step,
    .word_step = c3_word_step,
};

const struct inspector c3_inspector = {
    .has_cell = c3_has_cell,
    .tutor = FOR_TUTOR(&c3_tutor),
};
