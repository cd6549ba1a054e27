/* A board drawn on a terminal, which shows what the real one does and makes up what that lacks. */
#pragma once

#include "boards/board.h"
#include "interp/machine.h"

/* What the panel needs beside a run's channel. */
struct panel_terminal {
    struct sink *screen; /* takes bytes as they are, and drops none */
    struct sink *log;    /* optional: for another terminal, which still gets requests printed */
    /* Zeros while no terminal has answered. The run then goes on as if there were no panel. */
    struct console_size (*measure_screen)(void);
    /* Optional: gives an answer time to come. Called once, when the run first needs to know. */
    void (*await_screen)(void);
    /*
     * Returns a byte that was typed, or less than 0. It never waits, nor takes a Ctrl-C. Unless it
     * `wants_keys`, they are left for the program's next line of input.
     */
    int (*take_byte)(bool wants_keys);
    unsigned (*clock_us)(void);
};

/* A trace lists the requests among the steps. */
static inline bool panel_is_wanted(const struct job *job)
{
    return WITH_PANEL && job->options.pins && !job->options.no_panel && !job->options.trace;
}

/* As runner_run. The panel's own state comes out of the job's memory. */
void panel_run(struct machine *m, struct job *job, struct channel *channel,
               const struct panel_terminal *terminal);
