#include "interp/view.h"
#include "interp/tapes/tapes.h"

static uint32_t picture(uint32_t value)
{
    enum { MIDDLE_DOT = 0xB7, BLACK_SQUARE = 0x25A0 };
    if (value < TAPE_BLANK)
        return (uint8_t)deck_symbols[value];
    return value == TAPE_BLANK ? MIDDLE_DOT : BLACK_SQUARE;
}

static void draw_code(const struct deck *vm, struct view *view)
{
    view->scrolled = view_first_column(vm->next);
    for (unsigned i = 0; view->column < VIEW_WIDTH && view->lines_left > 0; i++) {
        enum op op = vm->code[i] & OP_MASK;
        uint32_t c = op < OP_END    ? (uint8_t)OP_SYMBOLS[op]
                     : op == OP_END ? picture(TAPE_BLANK)
                                    : picture(vm->code[i] >> OP_BITS);
        view_cell(view, i == vm->next ? c | MARK_IP : c);
        if (op == OP_RIGHT_BY || op == OP_LEFT_BY)
            view_cell(view, picture(vm->code[++i]));
        if (op == OP_END)
            break;
    }
}

static void draw_data(const struct deck *vm, struct view *view, unsigned tape)
{
    enum { WINDOW = 64, LEFT_MARGIN = 4 };
    uint32_t first = vm->position - vm->position % WINDOW - LEFT_MARGIN;
    for (uint32_t i = first; i != first + WINDOW + 2 * LEFT_MARGIN; i++) {
        uint32_t c = picture((uint32_t)tape_read(vm->tapes[tape], i));
        view_cell(view, i == vm->position && tape == vm->running + 1 ? c | MARK_DP : c);
    }
}

void deck_draw(struct machine *m, struct view *view)
{
    const struct deck *vm = machine_vm(m);
    struct sink *text = &view->text;
    if (vm->output == 0)
        return;

    /* The output tape is always shown, however many lie between. */
    unsigned visible = view_rows(view, false) - 2;
    unsigned top = view_first_row(vm->running, vm->output, visible);
    for (unsigned tape = top; tape < smaller(top + visible, vm->output); tape++) {
        print(text, "%4u ", (tape + 1) % 10000);
        if (tape < vm->running)
            print(text, "(done)");
        else if (tape == vm->running)
            draw_code(vm, view);
        else
            draw_data(vm, view, tape);
        view_finish_line(view);
    }
    print(text, " out ");
    draw_data(vm, view, vm->output);

    print(text, PACKED("\nposition: %d  memory: %d\ndata:"), (int)vm->position, (int)vm->memory);
    for (uint32_t i = vm->position - 2; i != vm->position + 4; i++)
        print(text, i == vm->position ? " [%d]" : " %d",
              (int)tape_read(vm->tapes[vm->running + 1], i));
}
