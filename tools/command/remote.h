/* The commands, as a board carries them out. Call client_connect first. */
#pragma once

#include "interp/machine.h"
#include "kernel/status.h"

/* `room` is what client_connect returned. */
void remote_run(const struct job *job, bool debug, unsigned room, struct outcome *outcome);

enum status remote_put(const char *name, struct memory file);
enum status remote_get(const char *name);
enum status remote_list(void);
enum status remote_remove(const char *name);
