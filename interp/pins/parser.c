#include "interp/pins/parser.h"

#include <string.h>

static const unsigned largest[] = {
    [OPERAND_COORDINATE] = DISPLAY_SIDE - 1,
    [OPERAND_BRIGHTNESS] = BRIGHTEST,
    [OPERAND_HERTZ] = 20000,
    [OPERAND_PERCENT] = 100,
};

static const char *name_of(const struct parser *parser)
{
    return request_kinds[parser->request.action].name;
}

/* Until there is an operand, the room for the first holds the request's own word. */
static char *word_of(struct parser *parser)
{
    return parser->request.operands + (size_t)parser->index * PINS_WORD_SIZE;
}

static bool expects_pixels(const struct parser *parser)
{
    return MAY_REQUEST(PINS_IMAGE) && parser->expected == OPERAND_PIXELS;
}

static void add_to_number(struct parser *parser, uint8_t c)
{
    static const uint8_t microseconds[] = {100, 10, 1};
    struct number *number = &parser->number;
    unsigned digit = c - (unsigned)'0';
    if (is_digit(c)) {
        number->has_digit = true;
        number->nonzero |= digit != 0;
        if (!number->has_point)
            number->whole =
                number->whole < UINT32_MAX / 10 ? number->whole * 10 + digit : UINT32_MAX;
        else if (number->digits < COUNT(microseconds))
            parser->request.microseconds += (uint16_t)(digit * microseconds[number->digits++]);
    } else if (c == '.' && !number->has_point) {
        number->has_point = true;
    } else if (c == '-' && parser->length == 0) {
        number->negative = true;
    } else {
        number->malformed = true;
    }
}

/* A colon can only end a row, so that one which is short does not shift the rest in silence. */
static void add_to_pixels(struct parser *parser, uint8_t c)
{
    struct number *number = &parser->number;
    bool row_is_full = number->digits == DISPLAY_SIDE;
    if (row_is_full)
        number->digits = 0;
    if (is_digit(c) && number->whole < DISPLAY_PIXELS) {
        parser->request.pixels[number->whole++] = (uint8_t)(c - '0');
        number->digits++;
    } else if (c != ':' || !row_is_full) {
        number->malformed = true;
    }
}

static void add_to_word(struct parser *parser, uint8_t c)
{
    char *word = word_of(parser);
    unsigned size = PINS_WORD_SIZE;
    if (expects_pixels(parser)) {
        size = 2 * PINS_WORD_SIZE;
        add_to_pixels(parser, c);
    } else if (parser->expected >= OPERAND_LEVEL) {
        add_to_number(parser, c);
    }
    if (parser->length == size - 1) {
        memset(word + size - sizeof "...", '.', strlen("..."));
        return;
    }
    word[parser->length++] = (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
    word[parser->length] = '\0';
}

static void take_name(struct parser *parser, struct machine *m)
{
    struct pin_request *request = &parser->request;
    request->action = (uint8_t)request_named(word_of(parser));
    if (request->action == PINS_ACTIONS)
        machine_fail(m, MESSAGE("unknown request '%s'; help pins lists them"), word_of(parser));
    if (!WITH_GADGETS && (GADGET_REQUESTS & SOLO_REQUESTS) >> request->action & 1)
        machine_fail(m, "%s needs the part 'gadgets'", name_of(parser));
    request->is_implied = false;
    request->microseconds = 0;
    parser->text.length = 0;
}

static void check_range(struct parser *parser, struct machine *m, bool is_negative)
{
    bool is_count = !WITH_GADGETS || parser->expected == OPERAND_COUNT;
    unsigned least = is_count ? 1 : 0;
    unsigned most = is_count ? INT32_MAX : largest[parser->expected];
    if (is_negative || parser->number.whole < least || parser->number.whole > most)
        machine_fail(m, MESSAGE("%s takes a number from %u to %u, not '%s'"), name_of(parser),
                     least, most, word_of(parser));
}

static void take_number(struct parser *parser, struct machine *m)
{
    const struct number *number = &parser->number;
    bool is_negative = number->negative && number->nonzero;
    if (number->malformed || !number->has_digit)
        machine_fail(m, MESSAGE("%s takes a number, not '%s'"), name_of(parser), word_of(parser));
    if (parser->expected == OPERAND_DURATION && is_negative)
        machine_fail(m, MESSAGE("cannot wait for %s ms"), word_of(parser));
    if (MAY_REQUEST_FROM(PINS_PLOT, PINS_RANDOM) && parser->expected >= OPERAND_COORDINATE)
        check_range(parser, m, is_negative);
    if (MAY_REQUEST(PINS_PLOT) && parser->expected == OPERAND_COORDINATE) {
        parser->column = parser->row;
        parser->row = (uint8_t)number->whole;
    }
    parser->request.value = parser->expected == OPERAND_LEVEL ? number->nonzero : number->whole;
}

static void check_pixels(struct parser *parser, struct machine *m)
{
    if (parser->number.malformed || parser->number.whole != DISPLAY_PIXELS)
        machine_fail(m, "image takes 5 rows of 5 digits, not '%s'", word_of(parser));
}

static bool end_word(struct parser *parser, struct machine *m)
{
    if (parser->length == 0)
        return false;
    if (parser->expected == OPERAND_NONE)
        take_name(parser, m);
    else if (expects_pixels(parser))
        check_pixels(parser, m);
    else if (parser->expected >= OPERAND_LEVEL)
        take_number(parser, m);

    unsigned next = parser->expected == OPERAND_NONE ? 0 : parser->index + 1U;
    const uint8_t *operands = request_kinds[parser->request.action].operands;
    parser->expected = next < MOST_OPERANDS ? operands[next] : OPERAND_NONE;
    parser->index = parser->expected == OPERAND_NONE ? 0 : (uint8_t)next;
    parser->length = 0;
    parser->number = (struct number){0};
    return parser->expected == OPERAND_NONE;
}

static bool add_to_text(struct parser *parser, struct machine *m, uint8_t byte)
{
    struct pin_request *request = &parser->request;
    if (byte == '\n')
        parser->expected = OPERAND_NONE;
    if (!request_is(request, PINS_SHOW) || byte == '\r')
        return false;
    if (byte != '\n')
        *(uint8_t *)buffer_extend(m, &parser->text, 1) = byte;
    request->text = parser->text.data;
    request->text_length = parser->text.length;
    return byte == '\n';
}

bool parser_take(struct parser *parser, struct machine *m, uint8_t byte)
{
    if (parser->expected == OPERAND_TEXT)
        return add_to_text(parser, m, byte);
    if (byte == ' ' || (byte >= '\t' && byte <= '\r'))
        return end_word(parser, m);
    /* A NUL would cut the word short, and so pass for any request. */
    add_to_word(parser, byte != '\0' ? byte : '?');
    return false;
}

bool parser_finish(struct parser *parser, struct machine *m)
{
    /* The first line end may only start a text. */
    for (unsigned line_ends = 0; line_ends < 2; line_ends++)
        if (parser_take(parser, m, '\n'))
            return true;
    if (parser->expected != OPERAND_NONE)
        machine_fail(m, MESSAGE("the program ended in the middle of a request: %s"),
                     name_of(parser));
    return false;
}

/* No such request has more than one operand. */
bool parser_is_about_to_ask(const struct parser *parser)
{
    const struct pin_request *request = &parser->request;
    bool at_name = parser->expected == OPERAND_NONE;
    enum pin_action action = at_name ? request_named(request->operands) : request->action;
    return parser->length > 0 && action < PINS_ACTIONS && request_kinds[action].answer_bits > 0 &&
           request_kinds[action].operands[0] == parser->expected;
}
