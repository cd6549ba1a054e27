/* Leaves every step to run.c. */
#include "interp/8track/8track.h"

void track8_start_cache(struct machine *m)
{
    (void)m;
}

void track8_drop_cache(struct machine *m)
{
    (void)m;
}

void track8_note_store(struct track8 *vm, unsigned track, unsigned column)
{
    (void)vm;
    (void)track;
    (void)column;
}

void track8_run_blocks(struct machine *m)
{
    (void)m;
}
