/* The commands, as a board carries them out. Call client_connect first. */
#pragma once

#include "kernel/debugger/debugger.h"
#include "kernel/status.h"

/* After a run-time error, the stack or its like goes to `state`, unless that is NULL. */
void remote_run(const struct job *job, struct sink *state, struct outcome *outcome);
void remote_debug(const struct job *job, const struct debug_setup *setup, struct outcome *outcome);

enum status remote_put(const char *name, struct memory file);
enum status remote_get(const char *name);
enum status remote_list(void);
enum status remote_remove(const char *name);
