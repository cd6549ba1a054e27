/* More about a run than its one line of diagnostic: the place of an error, and the state. */
#pragma once

#include "interp/machine.h"

/* Writes the source line of an invalid program or a run-time error, with a caret below. */
void explain_place(struct sink *out, const struct job *job, const struct outcome *outcome);
/* After a run-time error, writes the stack or its like. */
void explain_state(struct channel *channel, struct machine *m);
/* As machine_run for one step, which it also describes in a line on stderr. */
enum state explain_step(struct machine *m);
