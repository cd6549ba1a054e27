/* The strings of :3c. */
#pragma once

#include "interp/3c/value.h"

/* The bytes of either form of string. It points into itself, so it must not be copied. */
struct text {
    const uint8_t *bytes;
    unsigned length;
    uint8_t one_char[UTF8_MAX];
};

/* Borrows, for as long as the text is used. */
void c3_string_text(struct text *text, value string);
/* The bytes are left to be filled. */
struct string *c3_string_new(struct machine *m, unsigned length);
value c3_string_from_bytes(struct machine *m, const uint8_t *bytes, unsigned length);
value c3_string_join(struct machine *m, value first, value second);
value c3_string_repeat(struct machine *m, value string, integer times);
/* Moves the first character to the end, or the last to the start. */
value c3_string_rotate(struct machine *m, value string, bool left);
