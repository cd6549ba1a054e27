#include "interp/view.h"
#include "interp/3c/3c.h"

static uint32_t c3_cell(const struct machine *m, unsigned row, unsigned column)
{
    const struct c3 *vm = machine_vm(m);
    uint32_t c = grid_picture(&vm->grid, row, column);
    return row == vm->line && column == c3_column(vm) ? c | MARK_IP : c;
}

static void draw_value(struct machine *m, struct view *view, value v)
{
    if (c3_kind(v) == KIND_STRING) {
        struct text text;
        c3_string_text(&text, v);
        print(&view->text, MESSAGE("\"%.*s\""), (int)text.length, (const char *)text.bytes);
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
        print(text, MESSAGE("feed mode: load \"%.*s"), (int)vm->text.length,
              (const char *)vm->text.data);
    else
        print(text, vm->feed == FEED_OFF ? "feed mode: off" : "feed mode: step");

    print(text, MESSAGE("\nstack, top first:"));
    for (const value *v = vm->top; v != vm->bottom && view->column < view->width;) {
        sink_byte(text, ' ');
        draw_value(m, view, *--v);
    }

    print(text, MESSAGE("\nline array:"));
    for (unsigned line = 0; line < vm->grid.lines && view->column < view->width; line++) {
        if (vm->slots[line] != integer_of(0)) {
            print(text, MESSAGE(" [%u]="), line);
            draw_value(m, view, vm->slots[line]);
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

const struct inspector c3_inspector = {.has_cell = c3_has_cell};
