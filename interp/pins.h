/* With --pins, a program's output is a stream of requests. docs/pins.md gives the rules. */
#pragma once

#include "interp/machine.h"

enum pin_action { PINS_LED, PINS_DRIVE, PINS_READ, PINS_WAIT, PINS_SAY };

enum { PINS_WORD_SIZE = 16, PINS_NO_ANSWER = -1 };

/* Its words are in lower case, and one that is too long ends in "...". */
struct pin_request {
    uint8_t action; /* enum pin_action, but never PINS_SAY */
    bool high;      /* the number is not 0 */
    unsigned wait_ms;
    char pin[PINS_WORD_SIZE], number[PINS_WORD_SIZE]; /* empty if it takes none */
};

/* For the machine. */

/* Puts the parser between the machine and its channel. */
void pins_attach(struct machine *m);
/* Returns the next byte of the answers to `read`, or INPUT_END if there is none. */
int32_t pins_take_answer(struct machine *m);
/* Whether a `read` lacks only the blank after its pin. The program cannot be left waiting so. */
bool pins_is_about_to_read(const struct machine *m);
/* Ends the last word, if the run has stopped for such a `read` or has ended. */
void pins_finish(struct machine *m, void *unused);

/* For a channel's obey_pins, and whoever runs a machine. */

/* Gives the level for a `read` that obey_pins did not answer at once. */
void pins_answer(struct machine *m, bool high);
/* Writes the request in full, as a line. */
void pins_describe(struct sink *out, const struct pin_request *request);
/* Call when a run is over. */
void pins_release(const struct job *job, struct channel *channel);
/* Writes the instruction card. */
void pins_show_card(struct sink *out);
