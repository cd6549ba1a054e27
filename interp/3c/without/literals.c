/* Keeps no string. */
#include "interp/3c/3c.h"

void c3_keep_literal(struct machine *m, const uint8_t *closing, value string)
{
    (void)m;
    (void)closing;
    (void)string;
}

void c3_drop_literals(struct machine *m)
{
    (void)m;
}
