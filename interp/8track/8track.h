/* 8track: a head moves right along a looped tape of parallel programs, here called tracks. */
#pragma once

#include "interp/buffer.h"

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
    struct block_cache *cache; /* or NULL */
    unsigned plain_steps;      /* to take before a block is tried again */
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

INLINE bool track8_is_blank(uint32_t c)
{
    return c == ' ' || c == '\t' || c == '\0';
}

/* Whether a program's number, with vm->numbering added, can name that track. */
INLINE bool track8_has_track(const struct options *options, unsigned track)
{
    return track < options->programs && !(track == 0 && options->upstream);
}

/* What a backslash and `c` stand for in text, or 0 if that is no escape. */
INLINE uint32_t track8_unescape(uint32_t c)
{
    return c == 'n' ? '\n' : c == '"' || c == '`' || c == '\\' ? c : 0;
}

/* blocks.c */

void track8_start_cache(struct machine *m);
void track8_drop_cache(struct machine *m);
/* Call before a cell is written. */
void track8_note_store(struct track8 *vm, unsigned track, unsigned column);
/* In main mode, runs blocks for as long as it can. Then it sets vm->plain_steps. */
void track8_run_blocks(struct machine *m);

/* The track of the number that has just been read. Fails if there is none. */
unsigned track8_named_track(struct machine *m);
void track8_run(struct machine *m);
void track8_draw(struct machine *m, struct view *view);
void track8_word_step(struct machine *m, struct caption *caption);
extern const struct inspector track8_inspector;
extern const struct advice track8_advice;
