/* Exact conversions between doubles and decimal, which the big integers make cheap in flash. */
#pragma once

#include "interp/3c/binary64.h"
#include "interp/integer.h"

enum { DOUBLE_TEXT_MAX = 24 };

/* Returns the nearest double, or an infinity. Consumes the integer. */
binary64 c3_double_from_integer(struct machine *m, integer n);
/* Cuts a finite double toward zero. */
integer c3_double_to_integer(struct machine *m, binary64 x);
/* Prints the fewest digits that read back the same, laid out as Python's repr does. */
void c3_double_print(struct machine *m, struct sink *out, binary64 x);
/*
 * The same with no big integers, into DOUBLE_TEXT_MAX bytes. Returns the end, or NULL unless the
 * magnitude is from about 2e-10 to 9e15. Only with LARGE_CPU.
 */
uint8_t *c3_double_write(uint8_t *text, binary64 x);
