/* The values of :3c (integers, doubles and strings): how they are held, and their lifetimes. */
#pragma once

#include "interp/3c/binary64.h"
#include "interp/integer.h"

/*
 * An integer, as in integer.h; 8c + 2 for the string of the one character c; a packed double, which
 * ends in the bits 110; or a pointer to a box.
 * A function consumes the values that it takes, unless it says that it borrows them, or fails with
 * machine_fail.
 */
typedef cpu_uint value;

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
    return (v & 7) == 2;
}

INLINE uint32_t value_char(value v)
{
    return (uint32_t)(v >> 3);
}

INLINE value value_of_char(uint32_t c)
{
    return (value)c << 3 | 2;
}

/*
 * On a 64-bit CPU, most doubles need no box. Adding this bias makes bits 59 to 61 read 110 for zero
 * and for magnitudes from about 1e-19 to 4e19, and a rotation brings them to the end as the tag.
 */
#define PACKING_BIAS ((uint64_t)(6 * 2 + 1) << 58)
enum { PACKING_ROTATION = 5 };

INLINE bool value_is_packed_double(value v)
{
    return LARGE_CPU && (v & 7) == 6;
}

/* Returns 0 if the double needs a box. */
INLINE value value_pack_double(binary64 bits)
{
    uint64_t biased = bits + PACKING_BIAS;
    value packed = (value)(biased << PACKING_ROTATION | biased >> (64 - PACKING_ROTATION));
    return value_is_packed_double(packed) ? packed : 0;
}

INLINE binary64 value_unpack_double(uint64_t packed)
{
    return (packed >> PACKING_ROTATION | packed << (64 - PACKING_ROTATION)) - PACKING_BIAS;
}

/* For a double in either form. Borrows. */
INLINE binary64 value_double(value v)
{
    return value_is_packed_double(v) ? value_unpack_double(v)
                                     : ((const struct boxed_double *)v)->bits;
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

/* The same, with no call in the commonest cases. */
INLINE void value_release(struct machine *m, value v)
{
    if (!value_is_boxed(v))
        return;
    if (LARGE_CPU && ((struct box *)v)->references > 1)
        ((struct box *)v)->references--;
    else
        c3_release(m, v);
}
