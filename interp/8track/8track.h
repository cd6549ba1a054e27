/* 8track: a head moves right along a looped tape of parallel programs, here called tracks. */
#pragma once

#include "interp/buffer.h"

struct cartridge {
    uint32_t *stack;
    unsigned depth, stack_room;
    unsigned track, column; /* of the head, from 0 */
    unsigned width;
    uint32_t **tracks; /* NULL entries, and tracks beyond the count, are still blank */
    unsigned track_count;
    uint32_t *blank;
    uint8_t mode;    /* 0 in main mode, or else the character that began the mode */
    bool escaped;    /* print mode has just passed a backslash */
    bool too_big;    /* the number has outgrown 32 bits */
    uint32_t number; /* the digits so far */
    struct buffer text;
};

INLINE uint32_t *cartridge_track(const struct cartridge *vm, unsigned track)
{
    return track < vm->track_count && vm->tracks[track] ? vm->tracks[track] : vm->blank;
}

/* Gives the track cells of its own. */
uint32_t *cartridge_writable_track(struct machine *m, unsigned track);

enum state cartridge_run(struct machine *m);
void cartridge_draw(struct machine *m, struct view *view);
