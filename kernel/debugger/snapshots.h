/*
 * Copies of a replay's whole state, so that going back need not start from the beginning. They are
 * spaced by time, since one step may cost a million times what another does.
 */
#pragma once

#include "interp/pool.h"

struct replay;

enum { SNAPSHOT_MEMORY = 64 << 20, MOST_SNAPSHOTS = 256 };

struct snapshots {
    /* Whoever provides them sets these, and zeroes the rest. */
    struct memory memory;
    uint64_t (*clock_ms)(void);
    struct memory host_state; /* optional: goes back with the run, and is zero at its start */

    bool is_outgrown;    /* the run was too large to copy when that was last due */
    unsigned slice;      /* steps that take about a millisecond */
    uint64_t slice_ms;   /* when the present one began */
    uint64_t unsaved_ms; /* what it would take to come here again from the latest */
    struct pool pool;
    unsigned count;
    struct snapshot *kept[MOST_SNAPSHOTS]; /* in order of their steps */
};

/* Drops those from that step on, since the run will now go another way. 0 also prepares for use. */
void snapshots_forget(struct snapshots *snapshots, uint64_t step);
/* Call when the machine has been loaded afresh. */
void snapshots_note_start(struct snapshots *snapshots);
/* Goes to the latest in that range of steps. Returns false if there is none. */
bool snapshots_restore(struct snapshots *snapshots, uint64_t first, uint64_t last);

/* Returns how many steps to take before snapshots_end_slice, which may take a snapshot. */
unsigned snapshots_begin_slice(struct snapshots *snapshots);
void snapshots_end_slice(struct replay *replay, bool took_all);
