/* The values of :3c (integers, doubles and strings): how they are held, and their lifetimes. */
#pragma once

#include "interp/3c/binary64.h"
#include "interp/integer.h"

/*
 * An integer, as in integer.h; 4c + 2 for the string of the one character c; or a pointer to a box.
 * A function consumes the values that it takes, unless it says that it borrows them, or fails with
 * machine_fail.
 */
typedef uintptr_t value;

enum kind { KIND_INTEGER = BOX_INTEGER, KIND_DOUBLE, KIND_STRING };

struct boxed_double {
    struct box box;
    binary64 bits;
};

/*
 * Room on both sides of a long string. Joining to either end of what is written there copies only
 * the new part, and disturbs no string that shares the room, so building one takes linear time.
 */
struct string_room {
    unsigned references;
    uint8_t *first, *last, *end; /* written so far: [first, last) */
    uint8_t bytes[];
};

struct string {
    struct box box;
    uint8_t *bytes;           /* UTF-8; right after this struct, or else in the room */
    struct string_room *room; /* shared with the strings that this one grew from or into, or NULL */
};

INLINE bool value_is_boxed(value v)
{
    return (v & 3) == 0;
}

INLINE bool value_is_char(value v)
{
    return (v & 3) == 2;
}

INLINE uint32_t value_char(value v)
{
    return (uint32_t)(v >> 2);
}

INLINE value value_of_char(uint32_t c)
{
    return (value)c << 2 | 2;
}

/* Borrows. */
enum kind c3_kind(value v);

INLINE value value_retain(value v)
{
    if (value_is_boxed(v))
        ((struct box *)v)->references++;
    return v;
}

void c3_release(struct machine *m, value v);
