/* 8lang: threads that each carry a number fly around a grid of mirrors. */
#pragma once

#include "interp/grid.h"

/* Clockwise on the screen, so that a right turn adds one. */
enum direction { RIGHT, DOWN, LEFT, UP };

struct heading {
    unsigned x, y;
    uint8_t direction;
};

struct thread {
    int64_t value;
    struct heading heading;
    unsigned due; /* the tick of its next move, modulo 2^32 */
};

struct field {
    bool ended;            /* a thread has left the grid in this tick */
    struct buffer threads; /* oldest first */
    unsigned now;          /* the last tick that was finished, modulo 2^32 */
    unsigned idle;         /* ticks to come in which no thread is due */
    /* A tick can stop part way, for input. */
    unsigned turn;    /* the thread that is moving */
    unsigned movers;  /* how many threads began the tick; 0 between ticks */
    unsigned soonest; /* the fewest ticks after this one until a thread seen so far is due */

    struct grid grid;
    unsigned width;
    struct segment *segments; /* a cache, or NULL */
    unsigned segment_mask;
};
VM_FITS(struct field);

INLINE unsigned field_thread_count(const struct field *vm)
{
    return vm->threads.length / (unsigned)sizeof(struct thread);
}

/* An event is a cell that matters beyond the thread that meets it, and so must run in turn. */
enum { EVENT = 0x100, CELL_OUTSIDE = 0xFF };

/* Moves one cell on and returns what is there, plus EVENT if it is one. */
unsigned field_move(const struct field *vm, struct heading *heading);

void field_start_cache(struct machine *m);
void field_drop_cache(struct machine *m);
/* Runs a thread ahead by at most `ticks`, up to its next event, and makes it due later. */
void field_coast(struct field *vm, struct thread *thread, unsigned ticks);

void field_run(struct machine *m);
void field_draw(struct machine *m, struct view *view);
