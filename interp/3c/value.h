/* The values of :3c: integers, doubles and strings. */
#pragma once

#include "interp/3c/binary64.h"
#include "interp/integer.h"

/*
 * An integer, as in integer.h; 4c + 2 for the string of the one character c; or a pointer to a box.
 * A function consumes the values that it takes, unless it says that it borrows them.
 */
typedef uintptr_t value;

enum kind { KIND_INTEGER = BOX_INTEGER, KIND_DOUBLE, KIND_STRING };

struct boxed_double {
    struct box box;
    binary64 bits;
};

struct string {
    struct box box;
    uint8_t *bytes;    /* UTF-8; right after this struct, or else on the reel */
    struct reel *reel; /* shared with the strings that this one grew from or into, or NULL */
};

INLINE bool value_is_boxed(value v)
{
    return (v & 3) == 0;
}

INLINE bool value_is_char(value v)
{
    return (v & 3) == 2;
}

INLINE value value_of_char(uint32_t c)
{
    return (value)c << 2 | 2;
}

/* Borrows. */
enum kind value_kind(value v);

INLINE value value_retain(value v)
{
    if (value_is_boxed(v))
        ((struct box *)v)->references++;
    return v;
}

void value_release(struct machine *m, value v);

/* The instructions + * - & i and a. */
value value_add(struct machine *m, value top, value second);
value value_multiply(struct machine *m, value top, value second);
value value_negate(struct machine *m, value v);
value value_invert(struct machine *m, value v);
integer value_to_integer(struct machine *m, value v);
integer value_to_code(struct machine *m, value v);

/* These two borrow. */
bool value_is_zero(value v);
void value_print(struct machine *m, struct sink *out, value v);
/* The printed form. */
value value_to_string(struct machine *m, value v);

/* The bytes of either form of string. It points into itself, so it must not be copied. */
struct text {
    const uint8_t *bytes;
    unsigned length;
    uint8_t one_char[UTF8_MAX];
};

/* Borrows, for as long as the text is used. */
void string_text(struct text *text, value string);
/* The bytes are left to be filled. */
struct string *string_new(struct machine *m, unsigned length);
value string_from_bytes(struct machine *m, const uint8_t *bytes, unsigned length);
value string_join(struct machine *m, value first, value second);
value string_repeat(struct machine *m, value string, integer times);
/* Moves the first character to the end, or the last to the start. */
value string_rotate(struct machine *m, value string, bool left);
/* For value_release. */
void string_leave_reel(struct machine *m, struct string *string);
