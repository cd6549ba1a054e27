#include "interp/3c/3c.h"

/* Leaves every step to run.c. */
void c3_run_quickly(struct machine *m)
{
    (void)m;
}
