/* Runs a stored or built-in program at the console. */
#pragma once

#include "interp/machine.h"

/* Takes the words after `run` or `debug`. Returns false after explaining a mistake. */
bool launch_prepare(struct job *job, char *const *words);
/* Says how the run ended, unless that was plain success. */
void launch_report(const struct job *job, struct machine *m, bool with_state);
/* Runs a prepared job to its end, and reports on it. */
void launch_start(struct job *job, struct machine *m);
/* Prepares and starts. */
void launch_run(char *const *words);
