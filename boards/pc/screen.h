/* The screen as a grid of cells, shown in VGA text mode or on a framebuffer. */
#pragma once

#include "boards/pc/framebuffer.h"

/* A code point, and above it a VGA colour: the background in the high 4 bits. */
typedef uint32_t screen_cell;
enum { COLOUR_SHIFT = 24, CHARACTER_MASK = 0x1FFFFF };

struct screen_size {
    unsigned columns, rows;
};

/* In terminal.c. Clears the screen, which is in text mode if there is no framebuffer. */
void terminal_start(const struct framebuffer *framebuffer);

/* In screen.c. Cells are numbered from the top left, row by row. */

struct screen_size screen_start(const struct framebuffer *framebuffer);
/* From our own copy, since video memory is very slow to read. */
screen_cell screen_get(unsigned offset);
void screen_put(unsigned offset, screen_cell cell);
void screen_set_cursor(unsigned offset);
/* Brings a framebuffer up to date. Call with interrupts on. */
void screen_paint(void);
/* For the timer interrupt, which must then paint: whether a busy program has kept it waiting. */
bool screen_claim_if_overdue(void);
/* After a fault, which may have come in the middle of painting. */
void screen_recover(void);

/* In vga.c. */

enum { VGA_COLUMNS = 80, VGA_ROWS = 25 };

void vga_put(unsigned offset, screen_cell cell);
void vga_set_cursor(unsigned offset);
