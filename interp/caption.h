/*
 * One sentence on what a step does, with its values. A language keeps its sentences in scripts. A
 * line of a script is a key, a space and a sentence, in which $x is a value and {a|b} is a choice.
 */
#pragma once

#include "interp/view.h"

enum { CAPTION_SIZE = 288 }; /* two values of four bytes a column, and the words */

struct caption {
    struct view view;
    struct machine *m;
    unsigned thread; /* the one that a breakpoint stops, or else ANY_THREAD */
    /* Writes the value of that name to the view, which cuts off a long one. */
    void (*fill)(struct caption *caption, uint8_t name);
    uint8_t *sentence; /* where it starts, after the cell that it is about */
};

#define ANY_THREAD UINT32_MAX

/* Words the machine's coming step. The text is empty if the language has no captions. */
void caption_word(struct machine *m, unsigned thread, char text[CAPTION_SIZE]);

/* For the languages. If the step must fail they may call machine_fail, whose message is then used.
 */

/* Names the cell that the step runs. */
void caption_begin(struct caption *caption, uint32_t cell,
                   void (*fill)(struct caption *caption, uint8_t name));
/* Writes the script's sentence for that key, or else its last, with that one of each choice. */
void caption_say(struct caption *caption, const struct message *script, uint32_t key,
                 unsigned choice);
/* Whether the ASCII `set` has that character. */
bool caption_is_among(uint32_t c, const char *set);
