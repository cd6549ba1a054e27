/*
 * Draws a model at the top of a terminal. The rows below are made a scrolling region, so that a
 * program's output and its edited input need know nothing of the panel.
 */
#pragma once

#include "kernel/panel/model.h"

/* Gives the whole screen back, and leaves the cursor where it is. */
#define PICTURE_FAREWELL "\0337\033[r\0338"

/* What is on the screen, so that only changes need be sent. */
struct picture {
    struct sink *screen;
    uint8_t columns;
    bool is_drawing; /* the output's cursor has been put aside */
    uint8_t hints;
    uint8_t pixels[DISPLAY_PIXELS];
    uint32_t slots[MOST_SLOTS];
    uint8_t line[64]; /* where a slot is put together, to spare the stack */
};

enum { LEAST_COLUMNS = 48, LEAST_ROWS = 12 };

static inline bool picture_fits(unsigned columns, unsigned rows)
{
    return columns >= LEAST_COLUMNS && rows >= LEAST_ROWS;
}

/* Scrolls what is on the screen out of the way, an earlier panel too, and draws the frame. */
void picture_open(struct picture *picture, uint8_t columns, uint8_t rows);
/* Returns whether anything had changed. */
bool picture_update(struct picture *picture, const struct model *model);
