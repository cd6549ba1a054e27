/* 8lang: threads that each carry a number fly around a grid of mirrors. */
#pragma once

#include "interp/grid.h"

/* Clockwise on the screen, so that a right turn adds one. */
enum direction { RIGHT, DOWN, LEFT, UP, DIRECTIONS };
enum turn { TURN_RIGHT = 1, TURN_BACK = 2, TURN_LEFT = 3 };

INLINE uint8_t direction_turn(uint8_t direction, enum turn turn)
{
    return (uint8_t)((direction + (unsigned)turn) % DIRECTIONS);
}

INLINE bool direction_is_vertical(uint8_t direction)
{
    return direction % 2 != 0;
}

/* After any cell but a #. */
static inline uint8_t direction_reflect(unsigned cell, uint8_t direction)
{
    bool vertical = direction_is_vertical(direction);
    if (cell == '\\')
        return direction_turn(direction, vertical ? TURN_LEFT : TURN_RIGHT);
    if (cell == '/')
        return direction_turn(direction, vertical ? TURN_RIGHT : TURN_LEFT);
    if (cell == (vertical ? '_' : '|'))
        return direction_turn(direction, TURN_BACK);
    return direction;
}

/* After a #, for a value that is not 0. */
INLINE uint8_t direction_branch(uint8_t direction, int64_t value)
{
    return direction_turn(direction, value > 0 ? TURN_LEFT : TURN_RIGHT);
}

struct heading {
    unsigned x, y;
    uint8_t direction;
};

struct thread {
    int64_t value;
    struct heading heading;
    unsigned due; /* the tick of its next move, modulo 2^32 */
};

struct lang8 {
    bool ended;            /* a thread has left the grid in this tick */
    struct buffer threads; /* oldest first */
    unsigned thread_count; /* since a Cortex-M0 cannot divide */
    unsigned now;          /* the last tick that was finished, modulo 2^32 */
    unsigned idle;         /* ticks to come in which no thread is due */
    /* A tick can stop part way, for input. */
    unsigned turn;    /* the thread that is moving */
    unsigned movers;  /* how many threads began the tick; 0 between ticks */
    unsigned soonest; /* the fewest ticks after this one until a thread seen so far is due */
    unsigned leaver;  /* the thread that ended the run */

    struct grid grid;
    unsigned width;
    struct segment *segments; /* a cache, or NULL */
    unsigned segment_mask;
};
VM_FITS(struct lang8);

/* Whose turn it is. An error that comes as the run ends is that of the thread which left. */
INLINE unsigned lang8_thread_in_question(const struct machine *m)
{
    const struct lang8 *vm = machine_vm(m);
    bool failed_at_end =
        WITH_FILTER && m->outcome.state > STATE_ENDED && vm->ended && vm->movers == 0;
    return failed_at_end ? vm->leaver : vm->turn;
}

/* An event is a cell that matters beyond the thread that meets it, and so must run in turn. */
enum { EVENT = 0x100, CELL_OUTSIDE = 0xFF };

/* Moves one cell on and returns what is there, plus EVENT if it is one. */
unsigned lang8_move(const struct lang8 *vm, struct heading *heading);

void lang8_start_cache(struct machine *m);
void lang8_drop_cache(struct machine *m);
/* Runs a thread ahead by at most `ticks`, up to its next event, and makes it due later. */
void lang8_coast(struct lang8 *vm, struct thread *thread, unsigned ticks);

void lang8_run(struct machine *m);
void lang8_draw(struct machine *m, struct view *view);
void lang8_word_step(struct machine *m, struct caption *caption);
bool lang8_is_quiet(struct machine *m);
extern const struct inspector lang8_inspector;
