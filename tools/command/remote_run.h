/* Runs and debugs a program on a board. Call client_connect first. */
#pragma once

#include "kernel/debugger/debugger.h"
#include "tools/command/program.h"

/* After a run-time error, the stack or its like goes to `state`, unless that is NULL. */
void remote_run(const struct program *program, bool with_panel, struct sink *state,
                struct outcome *outcome);
void remote_debug(const struct program *program, const struct debug_setup *setup,
                  struct outcome *outcome);
