#include "interp/grid.h"

struct wide_cell {
    unsigned offset;
    uint32_t c;
};

void grid_load(struct machine *m, struct grid *grid, struct source *text)
{
    struct source scan = *text;
    unsigned size = 0;
    while (source_next(&scan) != SOURCE_END)
        size++;
    grid->lines = scan.at.line;
    grid->cells = machine_alloc(m, size + grid->lines);
    grid->starts = machine_alloc(m, (grid->lines + 1) * sizeof *grid->starts);

    unsigned offset = 0;
    grid->starts[0] = 0;
    for (int32_t c; (c = source_next(text)) != SOURCE_END;) {
        if (c >= GRID_WIDE) {
            struct wide_cell *wide = buffer_extend(m, &grid->wide, sizeof *wide);
            *wide = (struct wide_cell){offset, (uint32_t)c};
            c = GRID_WIDE;
        }
        grid->cells[offset++] = (uint8_t)c;
        if (c == '\n') {
            grid->cells[offset++] = GRID_STOP;
            grid->starts[text->at.line] = offset;
        }
        machine_work(m, 1);
    }
}

uint32_t grid_char(const struct grid *grid, const uint8_t *cell)
{
    if (*cell != GRID_WIDE)
        return *cell;
    const struct wide_cell *wide = grid->wide.data;
    for (size_t count = grid->wide.length / sizeof *wide; count > 1; count -= count / 2)
        if (grid->cells + wide[count / 2].offset <= cell)
            wide += count / 2;
    return wide->c;
}

unsigned grid_length(const struct grid *grid, unsigned line)
{
    return grid->starts[line + 1] - grid->starts[line] - 2;
}

uint32_t grid_picture(const struct grid *grid, unsigned line, unsigned column)
{
    return column < grid_length(grid, line) ? grid_char(grid, grid_line(grid, line) + column) : ' ';
}
