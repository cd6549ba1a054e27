#include "interp/runner.h"
#include "kernel/parts.h"

void panel_run_at_console(struct machine *m, struct job *job, struct channel *channel)
{
    runner_run(m, job, channel);
}

void panel_recover(void)
{
}
