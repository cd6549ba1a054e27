/* What the instructions of :3c do to values. */
#pragma once

#include "interp/3c/value.h"

/* The instructions + * - & i and a. */
value c3_add(struct machine *m, value top, value second);
value c3_multiply(struct machine *m, value top, value second);
value c3_negate(struct machine *m, value v);
value c3_invert(struct machine *m, value v);
integer c3_to_integer(struct machine *m, value v);
integer c3_to_code(struct machine *m, value v);

/* These two borrow. */
bool c3_is_zero(value v);
void c3_print(struct machine *m, struct sink *out, value v);
/* The printed form. */
value c3_to_string(struct machine *m, value v);
