/* Stape's cells and stapled loops. Nothing here recurses, however deep the loops nest. */
#pragma once

#include "interp/buffer.h"
#include "interp/integer.h"

/*
 * A cell is an even pointer to a loop that it owns, or an odd character. Bits 1 to 7 hold an ASCII
 * character, and the bits above say where in the source it came from (0 if it did not). If bits
 * 1 to 7 are all set, the bits above hold the code point instead.
 */
typedef uintptr_t cell;

enum { CELL_WIDE = 0x7F, LOOP_ORIGIN_BITS = 24 };

/* The top bit of a character that V has put where it is. Only the tutor asks. */
#define CELL_PASTED (WITH_TUTOR ? ~(UINTPTR_MAX >> 1) : (cell)0)

/* Index 0 of each loop, written ][. It also stands for an empty buffer. */
#define STAPLES ((cell)0x110000 << 8 | 0xFF)

struct loop {
    struct loop *parent; /* set on the way in, by the IP or by a walk */
    integer speed;
    unsigned length; /* counting the staples */
    unsigned dp;
    unsigned cursor; /* of a walk */
    bool flat;       /* known to hold no loop, which spares a walk the search */
    /* For the tutor: where its [ ends in the file. 0 for a copy, and for any that a run made. */
    unsigned origin : LOOP_ORIGIN_BITS;
    cell cells[];
};

INLINE bool is_loop(cell c)
{
    return (c & 1) == 0;
}

INLINE bool is_char(cell c)
{
    return !is_loop(c) && c != STAPLES;
}

INLINE struct loop *as_loop(cell c)
{
    return (struct loop *)c;
}

INLINE cell cell_of(uint32_t c)
{
    return c < CELL_WIDE ? c << 1 | 1 : (cell)c << 8 | 0xFF;
}

/* Whether a cell is the ASCII character `c`, wherever it came from. */
INLINE bool cell_is(cell found, uint8_t c)
{
    return (uint8_t)found == cell_of(c);
}

INLINE uint32_t cell_char(cell c)
{
    return (uint8_t)c != 0xFF ? (uint8_t)c >> 1 : (uint32_t)((c & ~CELL_PASTED) >> 8);
}

INLINE uintptr_t cell_origin(cell c)
{
    return is_loop(c) || (uint8_t)c == 0xFF ? 0 : (c & ~CELL_PASTED) >> 8;
}

void stape_cells_move(cell *to, const cell *from, unsigned count);

/* Staples `count` cells into a loop, which then owns them. With NULL, fill in characters. */
struct loop *stape_loop_new(struct machine *m, const cell *cells, unsigned count);
/* Makes room for `length` cells. The loop may move. */
struct loop *stape_loop_resize(struct machine *m, struct loop *loop, unsigned length);

/* A loop whose length is not known ahead is built in a buffer, which then becomes the loop. */
void stape_loop_build_start(struct machine *m, struct buffer *built);
void stape_loop_build_add(struct machine *m, struct buffer *built, cell c);
struct loop *stape_loop_build_finish(struct machine *m, struct buffer *built);

bool stape_loop_has_inner(const struct loop *loop);
/* A step of a walk: moves the cursor on to the next inner loop and prepares that, or gives NULL. */
struct loop *stape_loop_next_inner(struct loop *loop);

cell stape_cell_copy(struct machine *m, cell original);
void stape_cell_free(struct machine *m, cell c);
/* Inner loops match whatever they hold. */
bool stape_cell_matches(struct machine *m, cell a, cell b);
/* Inner loops are printed in place if `expand` is set, and otherwise skipped. */
void stape_cell_print(struct machine *m, cell c, bool expand);

enum { NO_INTEGER = 0 };

/* Returns NO_INTEGER if the cell is no Int. */
integer stape_cell_to_integer(struct machine *m, cell c);
/* Consumes the integer. */
cell stape_cell_from_integer(struct machine *m, integer n, unsigned least_digits);
