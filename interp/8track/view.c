#include "interp/view.h"
#include "interp/8track/8track.h"

static uint32_t track_cell(const struct machine *m, unsigned row, unsigned column)
{
    const struct cartridge *vm = machine_vm(m);
    uint32_t c = column < vm->width ? smaller(cartridge_track(vm, row)[column], MARK_IP - 1) : ' ';
    return row == vm->track && column == vm->column ? c | MARK_IP : c;
}

void cartridge_draw(struct machine *m, struct view *view)
{
    const struct cartridge *vm = machine_vm(m);
    struct sink *text = &view->text;
    const struct view_grid grid = {
        .cell = track_cell,
        .rows = m->job->options.programs,
        .focus_row = vm->track,
        .focus_column = vm->column,
    };
    view_draw_grid(view, m, &grid);

    if (vm->mode == '"')
        print(text, PACKED("mode: print \"%.*s"), (int)vm->text.length,
              (const char *)vm->text.data);
    else
        print(text,
              vm->mode == 0     ? PACKED("mode: main")
              : vm->mode == '>' ? PACKED("mode: push %u")
              : vm->mode == '|' ? PACKED("mode: read %u")
                                : PACKED("mode: write %u"),
              (unsigned)vm->number);
    print(text, PACKED("\nstack, top first:"));
    for (const uint32_t *top = vm->top; top != vm->bottom && view->column < VIEW_WIDTH;)
        print(text, PACKED(" %u"), (unsigned)*--top);
}
