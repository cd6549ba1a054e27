/* 8track: a head moves right along a looped tape of parallel programs, here called tracks. */
#pragma once

#include "interp/buffer.h"

/* Follows the last cell of each track. It is neither a blank, a digit nor a '.'. */
enum { TRACK_END = 0 };

struct track8 {
    uint8_t mode; /* 0 in main mode, or else the character that began the mode */
    bool escaped; /* print mode has just passed a backslash */
    enum { NO_DIGITS, SOME_DIGITS, TOO_MANY_DIGITS } digits;
    uint32_t number;                  /* the digits so far */
    unsigned track, column;           /* of the head, from 0 */
    const uint32_t *cells;            /* of that track */
    uint32_t *bottom, *top, *ceiling; /* the stack is [bottom, top), with room up to the ceiling */
    unsigned width;
    uint32_t **tracks; /* NULL entries, and tracks beyond the count, are still blank */
    unsigned track_count;
    unsigned numbering; /* what a program's number needs added to be its track */
    uint32_t *blank;
    struct buffer text;
};
VM_FITS(struct track8);

INLINE uint32_t *track8_track(const struct track8 *vm, unsigned track)
{
    return track < vm->track_count && vm->tracks[track] ? vm->tracks[track] : vm->blank;
}

/* Gives the track cells of its own. */
uint32_t *track8_writable_track(struct machine *m, unsigned track);

/* `a` was on top. For '%', `b` is not 0. */
INLINE uint32_t track8_calculate(uint32_t op, uint32_t a, uint32_t b)
{
    if (op == '+')
        return a + b;
    if (op == '-')
        return a - b;
    if (op == '*')
        return a * b;
    return op == '=' ? a == b : a / b;
}

/* In main mode, with the budget for the rest of the lap, takes as many steps as are plain. */
void track8_run_laps(struct machine *m);
void track8_run(struct machine *m);
void track8_draw(struct machine *m, struct view *view);
extern const struct inspector track8_inspector;
