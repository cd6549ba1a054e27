/* Stape: one tape, stapled into loops, is both the program and its data. */
#pragma once

#include "interp/stape/loop.h"

/*
 * A DP rests while the IP is in an inner loop, and the IP only ever enters the loop under the DP.
 * So each loop around the IP has its DP on the way down, and no loop needs to know its own index.
 */
struct stape {
    struct loop *loop; /* that the IP is in; the main loop has no parent */
    unsigned ip;
    unsigned ip_stride, dp_stride; /* what a step adds to each, modulo the loop's length */
    bool flipped;
    cell buffer;
    cell last_run; /* the latest instruction that came from the source, for diagnostics */

    /* An I or J that is waiting for input. */
    struct buffer reading;
    unsigned still_to_read;
    int32_t delimiter;
};
VM_FITS(struct stape);

void stape_run(struct machine *m);
/* Gives the cells that the coming step is about, and returns whether the first is an instruction.
 */
bool stape_look_ahead(struct machine *m, cell *instruction, cell *operand);
void stape_draw(struct machine *m, struct view *view);
extern const struct inspector stape_inspector;
extern const struct advice stape_advice;
