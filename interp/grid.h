/* A program's lines with random access, at a byte a cell. */
#pragma once

#include "interp/buffer.h"

enum {
    GRID_WIDE = 0x80, /* stands for a character beyond ASCII: grid_char knows which */
    GRID_STOP = 0x81, /* follows each line's '\n' */
};

struct grid {
    uint8_t *cells;
    unsigned *starts; /* of each line in `cells`, and of the end */
    unsigned lines;
    struct buffer wide; /* struct wide_cell, in order */
};

void grid_load(struct machine *m, struct grid *grid, struct source *text);
uint32_t grid_char(const struct grid *grid, const uint8_t *cell);

INLINE const uint8_t *grid_line(const struct grid *grid, unsigned line)
{
    return grid->cells + grid->starts[line];
}

/* Not counting the '\n'. */
unsigned grid_length(const struct grid *grid, unsigned line);

/* The character to draw at a place, which is a space beyond the end of the line. */
uint32_t grid_picture(const struct grid *grid, unsigned line, unsigned column);
