#include "interp/view.h"
#include "interp/8track/8track.h"

static uint32_t track8_cell(const struct machine *m, unsigned row, unsigned column)
{
    const struct track8 *vm = machine_vm(m);
    uint32_t c = column < vm->width ? smaller(track8_track(vm, row)[column], MARK_IP - 1) : ' ';
    return row == vm->track && column == vm->column ? c | MARK_IP : c;
}

void track8_draw(struct machine *m, struct view *view)
{
    const struct track8 *vm = machine_vm(m);
    struct sink *text = &view->text;
    const struct view_grid grid = {
        .cell = track8_cell,
        .rows = m->job->options.programs,
        .focus_row = vm->track,
        .focus_column = vm->column,
        .counts_from_1 = true,
    };
    view_draw_grid(view, m, &grid);

    if (vm->mode == '"')
        print(text, MESSAGE("mode: print \"%.*s"), (int)vm->text.length,
              (const char *)vm->text.data);
    else
        print(text,
              vm->mode == 0     ? "mode: main"
              : vm->mode == '>' ? "mode: push %u"
              : vm->mode == '|' ? "mode: read %u"
                                : "mode: write %u",
              (unsigned)vm->number);
    print(text, MESSAGE("\nstack, top first:"));
    for (const uint32_t *top = vm->top; top != vm->bottom && view->column < view->width;)
        print(text, " %u", (unsigned)*--top);
}

static bool track8_has_cell(const struct machine *m, struct position at)
{
    const struct track8 *vm = machine_vm(m);
    return at.line <= m->job->options.programs && at.column <= vm->width;
}

static const struct tutor track8_tutor = {
    .word_step = track8_word_step,
};

const struct inspector track8_inspector = {
    .has_cell = track8_has_cell,
    .tutor = FOR_TUTOR(&track8_tutor),
};
