/* What the languages draw on for the debugger. It streams lines, so it needs no frame buffer. */
#pragma once

#include "interp/machine.h"

enum {
    VIEW_WIDTH = 79, /* the 80th column would make some terminals wrap */
    VIEW_GUTTER = 5, /* a row's number */
    VIEW_CELLS = VIEW_WIDTH - VIEW_GUTTER,
    VIEW_CUT_LEFT = 0xAB, /* the guillemet that starts a row which is scrolled */
};

/* Or these into a character. A screen highlights them; elsewhere ^ ' and " go on the next line. */
enum { MARK_UNIT = 1 << 24, MARK_IP = 1 * MARK_UNIT, MARK_DP = 2 * MARK_UNIT };

struct view {
    struct sink text; /* print here: lines are cut to the width, and to the lines left */
    struct utf8_stream decoder;
    struct channel *channel;
    unsigned lines_left;
    unsigned column;
    unsigned blanks;       /* spaces held back, so that no line ends in them */
    unsigned marked_width; /* of the marker line so far */
    uint8_t marks[VIEW_WIDTH];
};

void view_init(struct view *view, struct channel *channel, unsigned lines);
/* Draws one column; a character that is not one column wide gets a stand-in. */
void view_cell(struct view *view, uint32_t marked_char);
/* Ends the line, unless nothing is on it. */
void view_finish_line(struct view *view);

/* How many rows of program fit, given whether any of them may need a marker line. */
unsigned view_rows(const struct view *view, bool many_marks);
/* The first of `total` rows to show, so that `focus` is near the middle of `visible`. */
unsigned view_first_row(unsigned focus, unsigned total, unsigned visible);
/* The first column to show. It moves by half screens, so the text does not crawl at each step. */
unsigned view_first_column(unsigned focus);

/* Draws the numbered rows of a rectangular program around a row and column, counted from 0. */
struct view_grid {
    uint32_t (*cell)(const struct machine *m, unsigned row, unsigned column);
    unsigned rows, focus_row, focus_column;
    bool many_marks;
};
void view_draw_grid(struct view *view, const struct machine *m, const struct view_grid *grid);
