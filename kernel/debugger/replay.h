/*
 * A machine that can go to any step, back as well as forward. Runs are deterministic, so going back
 * is starting again with the same input, and the only memory that it costs is that input.
 */
#pragma once

#include "interp/machine.h"

enum { MOST_BREAKPOINTS = 8, RECENT_OUTPUT = 128 };

struct replay {
    struct channel channel; /* what the machine sees */
    bool closed;            /* the terminal has gone */
    bool stopped;           /* by Ctrl-C */
    bool at_breakpoint;
    bool input_ended;
    struct channel *terminal;
    struct machine *m;
    struct job *job;
    const uint8_t *typed; /* read from the terminal and not yet used */
    unsigned typed_left;
    unsigned polls_since_stop;

    /* The input so far. Its room is taken from the start of the job's memory as it grows. */
    uint8_t *record;
    unsigned recorded, replayed;

    unsigned output_count; /* `recent` is a ring */
    unsigned breakpoint_count;
    struct position breakpoints[MOST_BREAKPOINTS];
    uint8_t recent[RECENT_OUTPUT];
};

/* Takes a zeroed replay. */
void replay_start(struct replay *replay, struct machine *m, struct job *job,
                  struct channel *terminal);
/* Goes back to step 0 and forgets the input. */
void replay_restart(struct replay *replay);

/*
 * Goes to a step, or as far as the end, Ctrl-C or (going forward) a breakpoint. After an error the
 * machine is left just before the step that failed, and `ending` says what happened.
 */
void replay_go_to(struct replay *replay, uint64_t step, struct outcome *ending);

/* Returns NULL if there is none at that place. */
struct position *replay_find_breakpoint(struct replay *replay, const struct position *at);

/* Takes one typed byte. Returns as channel.read does. */
int replay_read_typed(struct replay *replay, uint8_t *byte);
