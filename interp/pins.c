#include "interp/pins.h"

#include <string.h>

enum stage { AT_REQUEST, AT_PIN, AT_NUMBER, IN_TEXT };

enum { MOST_ANSWERS = 32 };

static const char names[][sizeof "read"] = {
    [PINS_LED] = "led",   [PINS_DRIVE] = "pin", [PINS_READ] = "read",
    [PINS_WAIT] = "wait", [PINS_SAY] = "say",
};

/* It is worked out as it comes, since a number may be of any length. */
struct number {
    bool negative, has_digit, has_point, malformed;
};

struct pins {
    struct channel channel; /* what the machine sees; first, so that its functions find the rest */
    uint8_t stage;
    uint8_t length;       /* of the word so far */
    uint8_t answer_bytes; /* still to be read: two for each answer, with its newline */
    struct number number;
    struct pin_request request;
    uint32_t answers; /* a bit for each, the oldest lowest */
    struct channel *outer;
    struct machine *m;
};

static struct pins *pins_of(const struct machine *m)
{
    return (struct pins *)m->channel;
}

void pins_describe(struct sink *out, const struct pin_request *request)
{
    const char *first = *request->pin != '\0' ? request->pin : request->number;
    print(out, MESSAGE("%s %s"), names[request->action], first);
    if (request->action == PINS_DRIVE)
        print(out, MESSAGE(" %s"), request->number);
    sink_byte(out, '\n');
}

void pins_answer(struct machine *m, bool high)
{
    struct pins *pins = pins_of(m);
    pins->answers |= (uint32_t)high << pins->answer_bytes / 2;
    pins->answer_bytes += 2;
}

int32_t pins_take_answer(struct machine *m)
{
    struct pins *pins = pins_of(m);
    if (pins->answer_bytes == 0)
        return INPUT_END;
    if (pins->answer_bytes-- % 2 != 0)
        return '\n';
    bool high = pins->answers & 1;
    pins->answers >>= 1;
    return '0' + high;
}

static void obey(struct pins *pins)
{
    const struct pin_request *request = &pins->request;
    struct channel *outer = pins->outer;
    pins->stage = AT_REQUEST;
    if (request->action == PINS_READ && pins->answer_bytes / 2 == MOST_ANSWERS)
        machine_fail(pins->m, MESSAGE("%u answers to read are still unread"), MOST_ANSWERS);
    if (outer->obey_pins) {
        int level = outer->obey_pins(outer, pins->m, request);
        if (level != PINS_NO_ANSWER)
            pins_answer(pins->m, level);
        return;
    }
    pins_describe(channel_choose(outer, true), request);
    if (request->action == PINS_WAIT) {
        outer->flush(outer);
        machine_wait(pins->m, request->wait_ms);
    }
}

/* Until there is a pin, its room holds the request's own word. */
static void take_request(struct pins *pins)
{
    struct pin_request *request = &pins->request;
    unsigned action = PINS_LED;
    while (!text_starts_with(names[action], request->pin))
        if (++action == COUNT(names))
            machine_fail(pins->m, MESSAGE("unknown request '%s'; try led, pin, read, wait or say"),
                         request->pin);
    *request = (struct pin_request){.action = (uint8_t)action};
    pins->number = (struct number){0};
    if (action == PINS_SAY)
        pins->stage = IN_TEXT;
    else
        pins->stage = action == PINS_DRIVE || action == PINS_READ ? AT_PIN : AT_NUMBER;
}

static void end_word(struct pins *pins)
{
    const struct pin_request *request = &pins->request;
    const struct number *number = &pins->number;
    if (pins->length == 0)
        return;
    pins->length = 0;
    if (pins->stage == AT_REQUEST)
        take_request(pins);
    else if (pins->stage == AT_PIN && request->action == PINS_DRIVE)
        pins->stage = AT_NUMBER;
    else if (pins->stage == AT_NUMBER && (number->malformed || !number->has_digit))
        machine_fail(pins->m, MESSAGE("%s takes a number, not '%s'"), names[request->action],
                     request->number);
    else if (request->action == PINS_WAIT && number->negative && request->high)
        machine_fail(pins->m, MESSAGE("cannot wait for %s ms"), request->number);
    else
        obey(pins);
}

static void add_to_number(struct pins *pins, uint8_t c)
{
    struct number *number = &pins->number;
    unsigned *whole = &pins->request.wait_ms;
    if (is_digit(c)) {
        number->has_digit = true;
        pins->request.high |= c != '0';
        if (!number->has_point)
            *whole = *whole < UINT32_MAX / 10 ? *whole * 10 + c - '0' : UINT32_MAX;
    } else if (c == '.' && !number->has_point) {
        number->has_point = true;
    } else if (c == '-' && pins->length == 0) {
        number->negative = true;
    } else {
        number->malformed = true;
    }
}

static void add_to_word(struct pins *pins, uint8_t c)
{
    char *word = pins->request.pin;
    if (pins->stage == AT_NUMBER) {
        word = pins->request.number;
        add_to_number(pins, c);
    }
    if (pins->length == PINS_WORD_SIZE - 1) {
        memset(word + PINS_WORD_SIZE - sizeof "...", '.', strlen("..."));
        return;
    }
    word[pins->length++] = (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
    word[pins->length] = '\0';
}

static void put_request(struct sink *sink, uint8_t byte)
{
    struct pins *pins = (struct pins *)sink;
    bool to_stderr = pins->channel.to_stderr;
    if (to_stderr || pins->stage == IN_TEXT) {
        sink_byte(channel_choose(pins->outer, to_stderr), byte);
        if (!to_stderr && byte == '\n')
            pins->stage = AT_REQUEST;
    } else if (byte == ' ' || (byte >= '\t' && byte <= '\r')) {
        end_word(pins);
    } else {
        /* A NUL would cut the word short, and so pass for any request. */
        add_to_word(pins, byte != '\0' ? byte : '?');
    }
}

bool pins_is_about_to_read(const struct machine *m)
{
    const struct pins *pins = pins_of(m);
    return pins->stage == AT_PIN && pins->request.action == PINS_READ && pins->length > 0;
}

void pins_finish(struct machine *m, void *unused)
{
    struct pins *pins = pins_of(m);
    (void)unused;
    if (m->outcome.state == STATE_ENDED) {
        end_word(pins);
        if (pins->stage == AT_PIN || pins->stage == AT_NUMBER)
            machine_fail(m, MESSAGE("the program ended in the middle of a request: %s"),
                         names[pins->request.action]);
    } else if (m->outcome.state == STATE_NEEDS_INPUT && pins_is_about_to_read(m)) {
        m->outcome.state = STATE_RUNNING;
        end_word(pins);
    }
}

/* Nothing is held here. */
static void flush_requests(struct channel *channel)
{
    (void)channel;
}

static bool ask_outer_for_stop(struct channel *channel, unsigned wait_ms)
{
    struct channel *outer = ((struct pins *)channel)->outer;
    return outer->stop_requested(outer, wait_ms);
}

void pins_attach(struct machine *m)
{
    struct pins *pins = memset(machine_alloc(m, sizeof *pins), 0, sizeof *pins);
    pins->channel.out.overflow = put_request;
    pins->channel.flush = flush_requests;
    pins->channel.stop_requested = ask_outer_for_stop;
    pins->outer = m->channel;
    pins->m = m;
    m->channel = &pins->channel;
}

void pins_release(const struct job *job, struct channel *channel)
{
    if (options_use_pins(&job->options) && channel->obey_pins)
        channel->obey_pins(channel, NULL, NULL);
}

void pins_show_card(struct sink *out)
{
    if (WITH_HELP)
        print(out,
              HELP_MESSAGE("With --pins, a program prints requests. Any start of one will do.\n"
                           "led N\t0 puts the LED out, any other number lights it\n"
                           "pin P N\tdrive a pin low or high\n"
                           "read P\t0 or 1 is the next line of input; a pressed button is 0\n"
                           "wait MS\tsleep\n"
                           "say ...\tprint the rest of the line\n"));
}
