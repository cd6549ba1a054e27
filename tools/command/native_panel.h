/* The panel on the user's own terminal, whether this process draws it or a board does. */
#pragma once

#include "interp/machine.h"

/* Returns false, and leaves all as it was, unless the job wants one and the terminal answers. */
bool native_panel_begin(const struct job *job);
/* As runner_run. */
void native_panel_run(struct machine *m, struct job *job);
/* As a panel_terminal's. It gives Ctrl-L after a suspension, which has spoilt the picture. */
int native_panel_take_byte(bool wants_keys);
