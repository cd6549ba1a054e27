#include "tests/support/trial.h"

#include "interp/caption.h"
#include "interp/pins/pins.h"
#include "interp/runner.h"

#include <stdlib.h>
#include <string.h>

static void capture(struct sink *sink, uint8_t byte)
{
    struct trial *trial = (struct trial *)sink;
    size_t *length = &trial->lengths[trial->channel.to_stderr];
    if (*length < TRIAL_OUTPUT - 1)
        trial->streams[trial->channel.to_stderr][(*length)++] = (char)byte;
}

static void flush_nothing(struct channel *channel)
{
    (void)channel;
}

static bool stop_on_cue(struct channel *channel, unsigned wait_ms)
{
    struct trial *trial = (struct trial *)channel;
    (void)wait_ms;
    return trial->polls_to_stop > 0 && --trial->polls_to_stop == 0;
}

static const char *lack_pins(struct channel *channel, const struct pin_request *request)
{
    const struct trial *trial = (struct trial *)channel;
    return trial->has_display && request_draws(request) ? NULL : pins_only_printed;
}

static int32_t keep_time(struct channel *channel, struct machine *m,
                         const struct pin_request *request)
{
    struct trial *trial = (struct trial *)channel;
    if (request->action == PINS_WAIT) {
        machine_wait(m, 0);
        trial->clock_ms += request->value;
    }
    return (int32_t)trial->clock_ms;
}

void trial_prepare(struct trial *trial, const char *language, const void *text, size_t size)
{
    static const struct pin_device device = {.lacks = lack_pins, .perform = keep_time};
    memset(trial, 0, offsetof(struct trial, pool));
    trial->channel.pins = &device;
    trial->channel.out.overflow = capture;
    trial->channel.flush = flush_nothing;
    trial->channel.stop_requested = stop_on_cue;
    trial->job = (struct job){.name = "trial", .text = text, .size = (unsigned)size};
    trial->job.memory = (struct memory){trial->pool, TRIAL_POOL};
    options_init(&trial->job.options);
    trial->job.options.language = language_named(language);
    trial->job.options.max_steps = 1000000;
    trial->input = "";
}

/* Aborts if the picture is too large for the screen, or holds a control character. */
static void check_picture(struct machine *m)
{
    enum { LINES = 18 };
    uint8_t picture[LINES * (VIEW_WIDTH + 1) * UTF8_MAX];
    struct channel screen = {.out = {.next = picture, .end = picture + sizeof picture}};
    struct view view;
    view_init(&view, &screen, LINES);
    machine_draw(m, &view);
    view_finish_line(&view);

    unsigned lines = 0;
    unsigned width = 0;
    for (const uint8_t *byte = picture; byte != screen.out.next; byte++) {
        lines += *byte == '\n';
        width = *byte == '\n' ? 0 : width + !utf8_is_continuation(*byte);
        if (lines > LINES || width > VIEW_WIDTH || (*byte < ' ' && *byte != '\n'))
            abort();
    }
}

static void check_pointer(struct position at, enum pointer_kind kind)
{
    if (at.line == 0 || at.column == 0 || kind > POINTER_UP)
        abort();
}

/* Aborts if the debugger's other questions get an answer that makes no sense. */
static void check_inspection(struct machine *m)
{
    const struct tutor *tutor = tutor_of(m);
    char caption[CAPTION_SIZE];
    caption_word(m, ANY_THREAD, caption);
    for (const char *c = caption; *c != '\0'; c++)
        if ((uint8_t)*c < ' ' || c == caption + CAPTION_SIZE - 2)
            abort();
    struct position at;
    for (unsigned i = 0; tutor->locate_step && tutor->locate_step(m, i, &at);)
        i++;
    if (tutor->list_pointers)
        tutor->list_pointers(m, check_pointer);
}

const struct outcome *trial_run(struct trial *trial)
{
    struct machine *m = &trial->m;
    const char *input = trial->input;
    for (enum state state = runner_load(m, &trial->job, &trial->channel); !state_is_final(state);) {
        if (trial->draws && state == STATE_RUNNING) {
            check_picture(m);
            check_inspection(m);
        }
        state = machine_run(m, trial->next_size ? trial->next_size() : INT32_MAX);
        if (state == STATE_NEEDS_INPUT) {
            unsigned count =
                smaller((unsigned)strlen(input), trial->next_size ? trial->next_size() : INT32_MAX);
            machine_give_input(m, (const uint8_t *)input, count);
            input += count;
        }
    }
    return &m->outcome;
}

bool trials_agree(const struct trial *a, const struct trial *b)
{
    const struct outcome *first = &a->m.outcome;
    const struct outcome *second = &b->m.outcome;
    return memcmp(a->streams, b->streams, sizeof a->streams) == 0 &&
           first->state == second->state && first->steps == second->steps &&
           first->result == second->result && first->at.line == second->at.line &&
           first->at.column == second->at.column &&
           (first->state == STATE_ENDED || strcmp(first->message, second->message) == 0);
}
