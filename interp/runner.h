/* Runs a job from start to end on a channel, and says how it went. */
#pragma once

#include "interp/machine.h"

/* Steps between looks at Ctrl-C: a few hundredths of a second on the slowest board. */
enum { RUNNER_SLICE = LARGE_CPU ? 1 << 16 : 1 << 12 };

/* Leaves the result in m->outcome. */
void runner_run(struct machine *m, const struct job *job, struct channel *channel);

/* The same in pieces, for the page, which cannot wait within a call. */

/* As machine_load, for a machine that is to be run. */
enum state runner_load(struct machine *m, const struct job *job, struct channel *channel);
/* Takes steps, and any input. Returns STATE_NEEDS_INPUT only after CHANNEL_NOT_YET. */
enum state runner_take_turn(struct machine *m, struct channel *channel, unsigned budget);

/* Writes the statistics, if they were asked for. */
void runner_report_stats(struct sink *out, const struct job *job, const struct outcome *outcome);
/* Writes "NAME:LINE:COLUMN: error: MESSAGE", if the outcome is an error. */
void runner_report_error(struct sink *out, const char *name, const struct outcome *outcome);
/* The same for a person at a terminal, to whom Ctrl-C is no error. */
void runner_report_ending(struct sink *out, const char *name, const struct outcome *outcome);
/* Writes the whole result and whether it accepts, if the program ended with one. */
void runner_report_result(struct sink *out, const struct job *job, const struct outcome *outcome);
