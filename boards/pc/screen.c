/*
 * To scroll a large framebuffer is to write megabytes. So it is painted only when there is nothing
 * else to do, or some 30 times a second, and only in the cells that differ from what it shows.
 */
#include "boards/pc/screen.h"

enum { MOST_COLUMNS = 200, MOST_ROWS = 64, UNDER_CURSOR = CHARACTER_MASK + 1 };
enum { REST_MS = 30, INPUT_BEFORE_A_PAUSE = 32 };

/* The timer interrupt paints, in the middle of whatever is changing these. */
static volatile screen_cell cells[MOST_COLUMNS * MOST_ROWS];
static volatile unsigned cursor, painted_ms;
static volatile bool stale, painting;

static screen_cell shown[COUNT(cells)];
static struct screen_size size;
static bool in_text_mode;

struct screen_size screen_start(const struct framebuffer *framebuffer)
{
    size = (struct screen_size){VGA_COLUMNS, VGA_ROWS};
    in_text_mode = !framebuffer;
    if (in_text_mode) {
        vga_start();
        return size;
    }
    /* The largest glyphs with which it still has as many cells as text mode. */
    unsigned scale = smaller(framebuffer->width / (VGA_COLUMNS * GLYPH_WIDTH),
                             framebuffer->height / (VGA_ROWS * GLYPH_HEIGHT));
    scale = scale > 0 ? smaller(scale, LARGEST_SCALE) : 1;
    size.columns = smaller(framebuffer->width / (scale * GLYPH_WIDTH), MOST_COLUMNS);
    size.rows = smaller(framebuffer->height / (scale * GLYPH_HEIGHT), MOST_ROWS);
    framebuffer_start(framebuffer, scale);
    return size;
}

screen_cell screen_get(unsigned offset)
{
    return cells[offset];
}

void screen_put(unsigned offset, screen_cell cell)
{
    if (cells[offset] == cell)
        return;
    cells[offset] = cell;
    if (in_text_mode)
        vga_put(offset, cell);
    else
        stale = true;
}

void screen_set_cursor(unsigned offset)
{
    cursor = offset;
    if (in_text_mode)
        vga_set_cursor(offset);
    else
        stale = true;
}

static void paint_row(unsigned row)
{
    unsigned from = size.columns;
    unsigned to = 0;
    for (unsigned column = 0, offset = row * size.columns; column < size.columns;
         column++, offset++) {
        screen_cell cell = cells[offset] | (offset == cursor ? UNDER_CURSOR : 0);
        if (cell == shown[offset])
            continue;
        framebuffer_draw(row, column, font_glyph(cell & CHARACTER_MASK),
                         (uint8_t)(cell >> COLOUR_SHIFT), offset == cursor);
        shown[offset] = cell;
        from = smaller(from, column);
        to = column + 1;
    }
    framebuffer_finish(row, from, to);
}

void screen_paint(void)
{
    if (!stale)
        return;
    painting = true;
    stale = false;
    unsigned room = kernel_input_room();
    for (unsigned row = 0; row < size.rows && !stale; row++) {
        paint_row(row);
        /* The rest can wait, but a paste cannot: nothing takes input while we are here. */
        if (kernel_input_room() + INPUT_BEFORE_A_PAUSE < room)
            stale = true;
    }
    painted_ms = clock_milliseconds();
    painting = false;
}

bool screen_claim_if_overdue(void)
{
    if (!stale || painting || clock_milliseconds() - painted_ms < REST_MS)
        return false;
    painting = true; /* before interrupts come back on, so that the next tick does not join in */
    return true;
}

void screen_recover(void)
{
    stale = stale || painting;
    painting = false;
}
