#pragma once

#include "interp/machine.h"

/*
 * Takes commands from the terminal until `quit` or the end of its input. Leaves in m->outcome how
 * the program stood then, which is STATE_RUNNING if it had not ended.
 */
void debugger_run(struct machine *m, struct job *job, struct channel *terminal);
