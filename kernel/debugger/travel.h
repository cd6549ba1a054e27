/* Takes a replay to any step. */
#pragma once

#include "kernel/debugger/replay.h"

/*
 * Goes to a step, or as far as the end, Ctrl-C, a want of input or a breakpoint beyond `reached`.
 * After an error the machine is left just before the step that failed, and `ending` says what
 * happened.
 */
void travel_to(struct replay *replay, uint64_t step, struct outcome *ending);

/* Writes the sentence for the step that the picture shows, if there is one. */
void travel_write_caption(const struct replay *replay, struct sink *out);

/* A search for the last stop at a breakpoint before some step, through ever earlier spans. */
struct rewind {
    uint64_t start, end; /* the steps after the one, up to the other */
    uint64_t seen;       /* as far as this, within the span */
    uint64_t found;      /* or 0 */
};

/* After an error, `step` is the one that failed, so that a breakpoint on it counts as passed. */
void travel_begin_rewind(struct rewind *rewind, uint64_t step);
/* Goes to that stop, or else to the start. Returns false if it was stopped, and can then go on. */
bool travel_rewind(struct replay *replay, struct rewind *rewind, struct outcome *ending);
