/* What the languages draw on for the debugger. It streams lines, so it needs no frame buffer. */
#pragma once

#include "interp/machine.h"

enum {
    VIEW_WIDTH = 79, /* unless the screen says otherwise; the last column would make some wrap */
    VIEW_HEIGHT = 24,
    VIEW_STATE_LINES = 4, /* what a picture may have besides its program_lines */
    /* The rest of the screen: the output, and the heading, message, prompt and any caption. */
    VIEW_OUTPUT_LINES = 3,
    VIEW_DEBUGGER_LINES = VIEW_OUTPUT_LINES + 3 + WITH_TUTOR,
    VIEW_GUTTER = 5, /* a row's number */
    VIEW_CELLS = VIEW_WIDTH - VIEW_GUTTER,
    /* The guillemets at the ends of a row that is cut off. */
    VIEW_CUT_LEFT = 0xAB,
    VIEW_CUT_RIGHT = 0xBB,
};

struct caption;

enum pointer_kind { POINTER_IP, POINTER_DP, POINTER_RIGHT, POINTER_DOWN, POINTER_LEFT, POINTER_UP };

/* Takes a pointer's place in the source. A thread's kind is the way that it is heading. */
typedef void pointer_taker(struct position at, enum pointer_kind kind);

/* What a language knows of its coming step. Only `word_step` is required. */
struct tutor {
    /* See caption.h. */
    void (*word_step)(struct machine *m, struct caption *caption);
    /* As `locate`, for the cells that the step runs. Breakpoints go by these. */
    bool (*locate_step)(struct machine *m, unsigned index, struct position *at);
    /* Whether the step is sure to neither print nor read. */
    bool (*is_quiet)(struct machine *m);
    /* FOR_POINTERS: every pointer, for an editor to draw, where `locate` does not give all. */
    void (*list_pointers)(const struct machine *m, pointer_taker *take);
};

/*
 * What a language may add to its `draw`. With this, it must be able to draw after machine_fail.
 * No line here counts a #! line, and only `has_cell` is required.
 */
struct inspector {
    /* Whether a step could ever run that place. */
    bool (*has_cell)(const struct machine *m, struct position at);
    bool points_at_last_cell; /* a pointer is on the cell that just ran, and not on the next */
    /* Says in a few words what the coming step does, for --trace. */
    void (*name_step)(struct machine *m, struct view *view);
    const struct tutor *tutor; /* FOR_TUTOR */
};

/* NULL if the language or the image has none. */
static inline const struct tutor *tutor_of(const struct machine *m)
{
    const struct inspector *inspector = m->job->options.language->inspector;
    return WITH_TUTOR && inspector ? inspector->tutor : NULL;
}

/* Or these into a character. A screen highlights them; elsewhere ^ ' and " go on the next line. */
enum { MARK_UNIT = 1 << 24, MARK_IP = 1 * MARK_UNIT, MARK_DP = 2 * MARK_UNIT };

struct view {
    struct sink text; /* print here: lines are cut to the width, and to the lines left */
    struct utf8_stream decoder;
    struct channel *channel;
    uint8_t width, height;
    uint8_t program_lines; /* 0 if only the state is wanted */
    bool on_one_line;
    unsigned lines_left;
    unsigned column;
    unsigned followed;    /* the pointer to keep in sight, by its index for `locate` */
    uint8_t blanks;       /* spaces held back, so that no line ends in them */
    uint8_t marked_width; /* of the marker line so far */
    uint8_t marks[VIEW_WIDTH];
};

void view_init(struct view *view, struct channel *channel, unsigned lines);
/* For plain text with no picture of the program, perhaps with two spaces for each line break. */
void view_leave_out_program(struct view *view, bool on_one_line);
/* The character, or a stand-in if it is not one visible column wide. */
uint32_t view_picture_of(uint32_t c);
/* Draws one column. */
void view_cell(struct view *view, uint32_t marked_char);
/* Ends the line, unless nothing is on it. */
void view_finish_line(struct view *view);

/* How many rows of program fit, given whether any of them may need a marker line. Perhaps none. */
unsigned view_rows(const struct view *view, bool many_marks);
/* The first of `total` rows to show, so that `focus` is near the middle of `visible`. */
unsigned view_first_row(unsigned focus, unsigned total, unsigned visible);
/* The first column to show of so many cells. It moves by halves, so that the text does not crawl.
 */
unsigned view_first_column(unsigned focus, unsigned cells);

/* Draws the numbered rows of a rectangular program around a row and column, counted from 0. */
struct view_grid {
    uint32_t (*cell)(const struct machine *m, unsigned row, unsigned column);
    unsigned rows, focus_row, focus_column;
    bool many_marks;
    bool counts_from_0; /* the program does, so its own numbers are shown as well */
    bool counts_from_1; /* the same, where a #! line makes them differ from the file's */
};
void view_draw_grid(struct view *view, const struct machine *m, const struct view_grid *grid);
