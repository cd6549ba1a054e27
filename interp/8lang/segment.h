/*
 * Between events a thread concerns nobody else, and between one # and the next its path does not
 * depend on its value. Such a stretch is compiled once into a segment, then crossed in one move.
 */
#pragma once

#include "interp/8lang/8lang.h"

enum { LONGEST_SEGMENT = 255 };

enum ending { UNUSED, ENDS_OPEN, ENDS_ON_BRANCH, ENDS_BEFORE_EVENT };

struct segment {
    struct heading from, to;
    int16_t gain; /* in the thread's value */
    uint8_t length;
    uint8_t ending;
};

/* Where a segment that starts so is kept, or NULL if there is no cache. */
struct segment *lang8_cached_segment(const struct lang8 *vm, const struct heading *from);
