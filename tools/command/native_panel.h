/* The panel on the user's own terminal, whether this process draws it or a board does. */
#pragma once

#include "interp/machine.h"

/* Returns false, and leaves all as it was, unless the job wants one and the terminal answers. */
bool native_panel_begin(const struct job *job);
/* As runner_run. */
void native_panel_run(struct machine *m, struct job *job);
/* Returns a byte that was typed, or less than 0. It is Ctrl-L if the picture has been spoilt. */
int native_panel_take_byte(void);
