/* Makes requests of a program's output, a byte at a time. A wrong one fails the run. */
#pragma once

#include "interp/buffer.h"
#include "interp/pins/request.h"

/* It is worked out as it comes, since a number may be of any length. */
struct number {
    unsigned whole;
    uint8_t digits; /* since the point, or since the last row of an image */
    bool negative, has_digit, has_point, nonzero, malformed;
};

/* Starts zeroed. */
struct parser {
    uint8_t expected; /* enum operand; OPERAND_NONE at the start of a request */
    uint8_t index;    /* of that operand */
    uint8_t length;   /* of the word so far */
    uint8_t column, row;
    struct number number;
    struct buffer text;
    struct pin_request request;
};

/* Each returns true if the request is now whole. `say` never is: its text is the caller's. */

bool parser_take(struct parser *parser, struct machine *m, uint8_t byte);
/* Call when the output has ended. */
bool parser_finish(struct parser *parser, struct machine *m);

/* Whether a request that has an answer lacks only the blank after its last word. */
bool parser_is_about_to_ask(const struct parser *parser);

INLINE bool parser_is_saying(const struct parser *parser)
{
    return parser->expected == OPERAND_TEXT && parser->request.action == PINS_SAY;
}
