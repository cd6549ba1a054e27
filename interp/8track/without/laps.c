#include "interp/8track/8track.h"

/* Leaves every step to run.c. */
void track8_run_laps(struct machine *m)
{
    (void)m;
}
