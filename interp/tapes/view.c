#include "interp/view.h"
#include "interp/tapes/tapes.h"

uint32_t tapes_picture(int32_t value)
{
    enum { MIDDLE_DOT = 0xB7, BLACK_SQUARE = 0x25A0 };
    if ((uint32_t)value < TAPE_BLANK)
        return (uint8_t)tapes_symbols[value];
    return value == TAPE_BLANK ? MIDDLE_DOT : BLACK_SQUARE;
}

/* A tape's text starts at 0, so the window leaves that place as late, and as little, as it can. */
static uint32_t first_shown(uint32_t focus, unsigned cells)
{
    enum { MARGIN = 4 };
    uint32_t column = focus + MARGIN;
    if ((int32_t)column > 0)
        return view_first_column(column, cells) - MARGIN;
    return -(-column / (cells / 2) + 1) * (cells / 2) - MARGIN;
}

/* The running tape is shown around its next cell, and the others around the position. */
static void draw_tape(const struct tapes *vm, struct view *view, unsigned tape)
{
    unsigned cells = view->width - VIEW_GUTTER - 2U;
    uint32_t focus = tape == vm->running ? vm->next : vm->position;
    uint32_t mark = tape == vm->running ? MARK_IP : tape == vm->running + 1 ? MARK_DP : 0;
    for (uint32_t i = first_shown(focus, cells); cells > 0; cells--, i++)
        view_cell(view, tapes_picture(tapes_read(vm->tapes[tape], i)) | (i == focus ? mark : 0));
}

/* A tape has neither the source's line breaks nor its comments. */
static void draw_source_line(const struct machine *m, struct view *view)
{
    const struct tapes *vm = machine_vm(m);
    struct source text = vm->text;
    tapes_seek_cell(&text, vm->next);
    const struct position at = text.at;
    print(&view->text, "line %u:", at.line + m->source.lines_skipped);
    unsigned left = view_first_column(at.column - 1, view->width - view->column - 1);
    view_cell(view, left > 0 ? VIEW_CUT_LEFT : ' ');
    text = vm->text;
    for (int32_t c; (c = source_next(&text)) != SOURCE_END && text.at.line <= at.line;)
        if (text.at.line == at.line && text.at.column > left)
            view_cell(view, (c == '\n' ? ' ' : (uint32_t)c) |
                                (text.at.column == at.column ? MARK_IP : 0));
    view_finish_line(view);
}

static void draw_tapes(const struct tapes *vm, struct view *view)
{
    struct sink *text = &view->text;
    /* The output tape is always shown, however many lie between. Marker lines need room too. */
    unsigned visible = view_rows(view, false) - (view->channel->is_screen ? 0 : 2);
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
    if (WITH_TUTOR && view->program_lines > 0)
        draw_source_line(m, view);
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

/* A move takes its count too. */
static bool tapes_locate_step(struct machine *m, unsigned index, struct position *at)
{
    const struct tapes *vm = machine_vm(m);
    struct source text = vm->text;
    if (index > (vm->code[vm->next] == OP_MOVE_BY))
        return false;
    bool is_in_source = tapes_seek_cell(&text, vm->next + index);
    *at = text.at;
    return is_in_source || index == 0;
}

/* The position is shown only where the data tape has a cell of the source. */
static void tapes_list_pointers(const struct machine *m, pointer_taker *take)
{
    const struct tapes *vm = machine_vm(m);
    struct source text = vm->text;
    tapes_seek_cell(&text, vm->next);
    take(text.at, POINTER_IP);
    text = vm->text;
    tapes_seek_cell(&text, UINT32_MAX);
    tapes_skip_line(&text);
    bool is_within = vm->position == 0 || tapes_seek_cell(&text, vm->position - 1);
    if (is_within && tapes_next_cell(&text) != SOURCE_END)
        take(text.at, POINTER_DP);
}

static const struct tutor tapes_tutor = {
    .locate_step = tapes_locate_step,
    .list_pointers = FOR_POINTERS(tapes_list_pointers),
    .word_step = tapes_word_step,
};

const struct inspector tapes_inspector = {
    .has_cell = tapes_has_cell,
    .tutor = FOR_TUTOR(&tapes_tutor),
};
