/*
 * A machine that can go to any step, back as well as forward. Runs are deterministic, so going back
 * is starting again with the same input, and the only memory that it costs is that input.
 */
#pragma once

#include "interp/machine.h"

enum { LEAST_KEPT = 128, MOST_KEPT = 1 << 20 };

struct replay {
    struct channel channel; /* what the machine sees */
    bool closed;            /* the terminal has gone */
    bool stopped;           /* by Ctrl-C */
    bool at_breakpoint;
    bool input_ended;
    bool wants_input;  /* call replay_ask_for_input, and then go on */
    bool until_output; /* stop after a step that prints */
    struct channel *terminal;
    struct machine *m;
    struct job *job;
    const uint8_t *typed; /* read from the terminal and not yet used */
    unsigned typed_left;
    unsigned polls_since_stop;

    /* The input so far. Its room is taken from the start of the job's memory as it grows. */
    uint8_t *record;
    unsigned recorded, replayed;
    const uint8_t *given; /* in place of the record, if all of the input was known from the start */
    uint64_t reached;     /* steps up to this one are only being repeated, and stop for nothing */

    /* With --pins. A request is carried out only the first time that it is made. */
    struct memory levels; /* a bit for each that was read from a real pin */
    unsigned requests, requests_done, reads;

    struct memory recent; /* a ring of the latest output */
    unsigned output_count;
    unsigned breakpoint_count;
    struct position breakpoints[MOST_BREAKPOINTS];
};

/* Takes a replay that is zeroed, but for `recent`, `levels` and any input that is given. */
void replay_start(struct replay *replay, struct machine *m, struct job *job,
                  struct channel *terminal);
/* Goes back to step 0, forgets any input that was typed, and gives the pins back. */
void replay_restart(struct replay *replay);

/*
 * Goes to a step, or as far as the end, Ctrl-C, a want of input or a breakpoint beyond `reached`.
 * After an error the machine is left just before the step that failed, and `ending` says what
 * happened.
 */
void replay_go_to(struct replay *replay, uint64_t step, struct outcome *ending);

/* Reads a whole line, so that no part of it is mistaken for a command. */
void replay_ask_for_input(struct replay *replay);
/* The byte of output at that index, which must be among the last recent.size. */
uint8_t replay_output_at(const struct replay *replay, unsigned index);

/* Whether a pointer could ever come to that place in the file. */
bool replay_has_cell(const struct replay *replay, struct position at);
/* Returns NULL if there is none at that place. */
struct position *replay_find_breakpoint(struct replay *replay, const struct position *at);

/* Takes one typed byte. Returns as channel.read does. */
int replay_read_typed(struct replay *replay, uint8_t *byte);
