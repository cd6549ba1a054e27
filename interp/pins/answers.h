/*
 * The answers that a program has yet to read. A request that is only printed is answered by a line
 * of ordinary input, which keeps its place among them.
 */
#pragma once

#include "interp/compiler.h"

enum {
    MOST_ANSWERS = 32,
    ANSWER_LATER = INT32_MIN, /* in place of a value that answers_fill will give */
    NO_ANSWER_DUE = -1,
};

/* Starts zeroed. */
struct answers {
    uint8_t next;                         /* in the line */
    uint8_t line[sizeof "-2147483648\n"]; /* the answer that is being read */
    unsigned taken, added;                /* the ring's indexes, before they wrap */
    int32_t values[MOST_ANSWERS];
    /* The lines of input that have been asked for and read, and the count as each answer came. */
    uint16_t lines_asked, lines_read, lines_before[MOST_ANSWERS];
};

INLINE bool answers_are_full(const struct answers *answers)
{
    return answers->added - answers->taken == MOST_ANSWERS;
}

void answers_add(struct answers *answers, int32_t value);
/* Gives the oldest ANSWER_LATER its value. */
void answers_fill(struct answers *answers, int32_t value);

/* Returns a byte, ANSWER_LATER, or NO_ANSWER_DUE if it is the turn of ordinary input. */
int32_t answers_take(struct answers *answers);
/* Whether answers_take has just given ANSWER_LATER. */
bool answers_are_awaited(const struct answers *answers);

/* Call when a line of ordinary input is to be an answer, and at the end of each that is read. */

INLINE void answers_ask_for_line(struct answers *answers)
{
    answers->lines_asked++;
}

INLINE void answers_pass_line(struct answers *answers)
{
    if (answers->lines_read != answers->lines_asked)
        answers->lines_read++;
}
