/* One run of a program on the host, with its output captured. */
#pragma once

#include "interp/machine.h"

enum { TRIAL_POOL = 1 << 16, TRIAL_OUTPUT = 1 << 14 };

struct trial {
    struct channel channel;
    struct job job;
    struct machine m;
    const char *input;
    /* If set, gives the size of each budget and each piece of input. */
    unsigned (*next_size)(void);
    bool draws;             /* the debugger's view, after each budget */
    bool has_display;       /* any other request of --pins is printed */
    unsigned polls_to_stop; /* Ctrl-C comes at this poll; 0 means never */
    unsigned clock_ms;      /* moved on only by `wait` */
    size_t lengths[2];
    char streams[2][TRIAL_OUTPUT]; /* stdout and stderr, each cut short if need be */
    uint8_t pool[TRIAL_POOL];
};

/* Sets defaults that the caller may then change. */
void trial_prepare(struct trial *trial, const char *language, const void *text, size_t size);
const struct outcome *trial_run(struct trial *trial);
/* Whether two runs agree in output, step count, ending and message. */
bool trials_agree(const struct trial *a, const struct trial *b);
