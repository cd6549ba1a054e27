/* :3c: a pointer walks along lines of text, with a stack and a variable for each line. */
#pragma once

#include "interp/3c/operations.h"
#include "interp/3c/string.h"
#include "interp/grid.h"

enum feed { FEED_OFF, FEED_STEPPING, FEED_LOADING };

struct call {
    unsigned line;
    const uint8_t *next;
};

struct c3 {
    const uint8_t *next; /* the cell to fetch */
    unsigned line;       /* from 0 */
    enum feed feed;
    value *bottom, *top, *ceiling; /* the stack is [bottom, top), with room up to the ceiling */
    value *slots;                  /* the line array */
    struct grid grid;
    struct buffer calls;
    struct buffer text;       /* the string being loaded, or the line being read */
    struct literal *literals; /* a cache, or NULL */

    /* A jump to nowhere is an error only at the next fetch. This is that jump, or NULL. */
    const uint8_t *lost_at;
    const uint8_t *came_from; /* the latest jump or return, or NULL; only for the captions */
};
VM_FITS(struct c3);

INLINE void c3_note_jump(struct c3 *vm, const uint8_t *from)
{
    if (WITH_TUTOR)
        vm->came_from = from;
}

/* Copies a value to that line's slot. Borrows. */
INLINE void c3_store(struct machine *m, unsigned line, value v)
{
    const struct c3 *vm = machine_vm(m);
    value old = vm->slots[line];
    vm->slots[line] = value_retain(v);
    value_release(m, old);
}

/* Ends the latest call, and returns the cell to go on with. */
INLINE const uint8_t *c3_return(struct c3 *vm)
{
    vm->calls.length -= (unsigned)sizeof(struct call);
    const struct call *frame = (struct call *)((uint8_t *)vm->calls.data + vm->calls.length);
    vm->line = frame->line;
    return frame->next;
}

/* The column of the next fetch, or of the jump that went nowhere, from 0. */
unsigned c3_column(const struct c3 *vm);

/* Offers the cache a string that feed mode has just loaded, up to that ':'. Borrows. */
void c3_keep_literal(struct machine *m, const uint8_t *closing, value string);
void c3_drop_literals(struct machine *m);

/*
 * From outside feed mode, takes as many steps as are plain, and leaves at least one of the budget.
 * It may stop inside feed mode.
 */
void c3_run_quickly(struct machine *m);
void c3_run(struct machine *m);
void c3_draw(struct machine *m, struct view *view);
/* As the picture shows it. Borrows. */
void c3_draw_value(struct machine *m, struct view *view, value v);
void c3_word_step(struct machine *m, struct caption *caption);
extern const struct inspector c3_inspector;
extern const struct advice c3_advice;
