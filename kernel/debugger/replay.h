/*
 * A run that can be made again. Runs are deterministic, so all that this has to record is the input
 * and the answers to requests. travel.h moves it about.
 */
#pragma once

#include "interp/caption.h"
#include "kernel/debugger/breakpoints.h"
#include "kernel/debugger/snapshots.h"

enum { LEAST_KEPT = 128, MOST_KEPT = 1 << 20 };

struct replay {
    struct channel channel; /* what the machine sees */
    bool closed;            /* the terminal has gone */
    bool stopped;           /* by Ctrl-C */
    bool at_breakpoint, at_output;
    bool is_settling; /* going back to the last whole step */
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
    unsigned recorded;
    const uint8_t *given; /* in place of the record, if all of the input was known from the start */
    uint64_t reached;     /* steps up to this one are only being repeated, and stop for nothing */

    /* With --pins. A request is carried out only the first time that it is made. */
    struct memory answers; /* each in as few bits as its kind needs */
    unsigned requests_done;

    struct memory recent; /* a ring of the latest output */
    struct {
        unsigned input, output; /* in bytes */
        unsigned requests, answer_bits;
    } so_far;
    struct snapshots *snapshots; /* or NULL */
    struct breakpoints breakpoints;
    uint64_t captioned; /* the step that the caption is about */
    char caption[WITH_TUTOR ? CAPTION_SIZE : 1];
};

/*
 * Takes a replay that is zeroed, but for `recent`, `snapshots`, any given input, and either
 * `answers` or a device of the caller's own in its channel.
 */
void replay_start(struct replay *replay, struct machine *m, struct job *job,
                  struct channel *terminal);
/* Goes back to step 0, forgets any input that was typed, and gives the pins back. */
void replay_restart(struct replay *replay);

/* Goes back to step 0, and forgets nothing. */
void replay_load(struct replay *replay);

INLINE struct snapshots *replay_snapshots(const struct replay *replay)
{
    return WITH_SNAPSHOTS ? replay->snapshots : NULL;
}

/* Sets `stopped` if Ctrl-C comes within that time. */
void replay_watch_for_stop(struct replay *replay, unsigned wait_ms);
/* Answers STATE_NEEDS_INPUT from the record. Returns false if there is nothing to give. */
bool replay_supply_input(struct replay *replay);
/*
 * Reads a whole line, so that no part of it is mistaken for a command. Returns false if it needs
 * text, and has dropped an empty line.
 */
bool replay_ask_for_input(struct replay *replay, bool needs_text);
/* The byte of output at that index, which must be among the last recent.size. */
uint8_t replay_output_at(const struct replay *replay, unsigned index);

/* Takes one typed byte. Returns as channel.read does. */
int replay_read_typed(struct replay *replay, uint8_t *byte);
