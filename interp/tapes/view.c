#include "interp/view.h"
#include "interp/tapes/tapes.h"

static uint32_t picture(uint32_t value)
{
    enum { MIDDLE_DOT = 0xB7, BLACK_SQUARE = 0x25A0 };
    if (value < TAPE_BLANK)
        return (uint8_t)tapes_symbols[value];
    return value == TAPE_BLANK ? MIDDLE_DOT : BLACK_SQUARE;
}

/* The running tape is shown around its next cell, and the others around the position. */
static void draw_tape(const struct tapes *vm, struct view *view, unsigned tape)
{
    enum { MARGIN = 4, ROUNDING = 8 };
    unsigned window = (view->width - VIEW_GUTTER - 2U * MARGIN - 1) / ROUNDING * ROUNDING;
    uint32_t focus = tape == vm->running ? vm->next : vm->position;
    uint32_t mark = tape == vm->running ? MARK_IP : tape == vm->running + 1 ? MARK_DP : 0;
    uint32_t first = focus - focus % window - MARGIN;
    for (uint32_t i = first; i != first + window + 2 * MARGIN; i++)
        view_cell(view,
                  picture((uint32_t)tapes_read(vm->tapes[tape], i)) | (i == focus ? mark : 0));
}

static void draw_tapes(const struct tapes *vm, struct view *view)
{
    struct sink *text = &view->text;
    /* The output tape is always shown, however many lie between. */
    unsigned visible = view_rows(view, false) - 2;
    unsigned top = view_first_row(vm->running, vm->output, visible);
    for (unsigned tape = top; tape < smaller(top + visible, vm->output); tape++) {
        print(text, "%4u ", (tape + 1) % 10000);
        if (tape < vm->running)
            print(text, MESSAGE("(done)"));
        else
            draw_tape(vm, view, tape);
        view_finish_line(view);
    }
    print(text, " out ");
    draw_tape(vm, view, vm->output);
    view_finish_line(view);
}

void tapes_draw(struct machine *m, struct view *view)
{
    const struct tapes *vm = machine_vm(m);
    struct sink *text = &view->text;
    if (vm->output == 0)
        return;
    if (view->program_lines > 0)
        draw_tapes(vm, view);
    print(text, MESSAGE("position: %d  memory: %d\ndata:"), (int)vm->position, (int)vm->memory);
    for (uint32_t i = vm->position - 2; i != vm->position + 4; i++)
        print(text, i == vm->position ? " [%d]" : " %d",
              (int)tapes_read(vm->tapes[vm->running + 1], i));
}

static bool tapes_has_cell(const struct machine *m, struct position at)
{
    struct source text = m->source;
    for (int value; (value = tapes_next_cell(&text)) != SOURCE_END;) {
        if (position_equals(text.at, at))
            return true;
        if (value == TAPE_BLANK)
            tapes_skip_line(&text);
    }
    /* Where a tape that is left open ends. */
    return position_equals(text.at, at);
}

const struct inspector tapes_inspector = {.has_cell = tapes_has_cell};
