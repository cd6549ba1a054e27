#include "kernel/parts.h"

const struct command debug_command = {.name = "debug", .missing_part = "debugger"};

bool debugger_serve(struct machine *m, struct job *job, struct channel *channel,
                    const struct debug_setup *setup)
{
    (void)m;
    (void)job;
    (void)setup;
    channel->to_stderr = true;
    options_explain_missing(&channel->out, debug_command.name, debug_command.missing_part);
    return false;
}
