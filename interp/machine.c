#include "interp/machine.h"

#include "interp/view.h"

#include <string.h>

static const struct language *language_of(const struct machine *m)
{
    return m->job->options.language;
}

static void set_outcome_from(struct machine *m, enum state state, const char *format,
                             va_list *arguments)
{
    struct outcome *outcome = &m->outcome;
    uint8_t *message = memset(outcome->message, 0, sizeof outcome->message);
    struct sink sink = {.next = message, .end = message + sizeof outcome->message - 1};
    outcome->state = (uint8_t)state;
    vprint(&sink, format, arguments);
}

static PRINTF(3) void set_outcome(struct machine *m, enum state state, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set_outcome_from(m, state, format, &arguments);
    va_end(arguments);
}

#define set_outcome(m, state, format, ...) set_outcome(m, state, FORMAT(format), ##__VA_ARGS__)

static _Noreturn NOINLINE void escape(struct machine *m)
{
    ESCAPE_TO(m->escape);
}

void machine_end(struct machine *m)
{
    m->outcome.state = STATE_ENDED;
    escape(m);
}

NOINLINE void machine_attempt(struct machine *m, void (*action)(struct machine *, void *),
                              void *argument)
{
    ESCAPE_TRY(m->escape, action, m, argument);
}

void(machine_fail)(struct machine *m, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    set_outcome_from(m, STATE_FAILED, format, &arguments);
    va_end(arguments);
    escape(m);
}

void machine_out_of_memory(struct machine *m)
{
    set_outcome(m, STATE_OUT_OF_MEMORY, MESSAGE("out of memory (the pool has %u bytes)"),
                m->job->memory.size);
    escape(m);
}

void machine_wait(struct machine *m, unsigned wait_ms)
{
    if (m->channel->stop_requested(m->channel, wait_ms)) {
        set_outcome(m, STATE_INTERRUPTED, MESSAGE("interrupted"));
        escape(m);
    }
}

void machine_work(struct machine *m, unsigned amount)
{
    enum { WORK_BETWEEN_POLLS = 1 << 14 };
    m->work += amount;
    if (LIKELY(m->work < WORK_BETWEEN_POLLS))
        return;
    m->work = 0;
    machine_wait(m, 0);
}

void *machine_resize(struct machine *m, void *data, size_t size)
{
    void *resized = pool_resize(&m->pool, data, size);
    if (!resized && language_of(m)->reclaim) {
        language_of(m)->reclaim(m);
        resized = pool_resize(&m->pool, data, size);
    }
    if (!resized)
        machine_out_of_memory(m);
    return resized;
}

void *machine_alloc(struct machine *m, size_t size)
{
    /* Whatever is allocated is about to be filled. */
    machine_work(m, (unsigned)size % POOL_MAX_SIZE);
    void *data = pool_alloc(&m->pool, size);
    return LIKELY(data) ? data : machine_resize(m, NULL, size);
}

NOINLINE void machine_free(struct machine *m, void *data)
{
    pool_free(&m->pool, data);
}

void machine_stop_for_input(struct machine *m)
{
    m->budget++;
    m->outcome.state = STATE_NEEDS_INPUT;
    escape(m);
}

static const struct filter *filter_of(const struct machine *m)
{
    return WITH_FILTER && m->is_filtered ? (const struct filter *)m->channel : NULL;
}

int32_t machine_read(struct machine *m)
{
    return filter_of(m) ? filter_of(m)->give_input(m) : machine_read_unfiltered(m);
}

int32_t machine_read_unfiltered(struct machine *m)
{
    for (;;) {
        if (m->decoder.count > 0) {
            int32_t c = utf8_take(&m->decoder, m->input_ended);
            if (c != UTF8_INCOMPLETE)
                return c;
        }
        if (m->input_left == 0) {
            if (m->input_ended)
                return INPUT_END;
            machine_stop_for_input(m);
        }
        m->input_left--;
        uint8_t byte = *m->input++;
        if (byte < 0x80 && m->decoder.count == 0)
            return byte;
        utf8_feed(&m->decoder, byte);
    }
}

void machine_give_input(struct machine *m, const uint8_t *bytes, unsigned count)
{
    m->input = bytes;
    m->input_left = count;
    m->input_ended = count == 0;
}

static void attempt_load(struct machine *m, void *text)
{
    const struct message *problem = source_open_program(text, m->job->text, m->job->size);
    if (problem)
        machine_fail(m, problem);
    m->source = *(struct source *)text;
    language_of(m)->load(m, text);
}

enum state machine_load(struct machine *m, const struct job *job, struct channel *channel)
{
    memset(m, 0, sizeof *m);
    m->job = job;
    m->channel = channel;
    pool_init(&m->pool, job->memory);

    struct source text;
    machine_attempt(m, attempt_load, &text);
    if (m->outcome.state != STATE_RUNNING) {
        m->mid_step = true;
        /* NOLINTNEXTLINE(clang-analyzer-core.*): opening the source is the first thing attempted */
        m->outcome.at = text.at.line > 0 ? text.at : (struct position){1, 1};
        m->outcome.at.line += text.lines_skipped;
        if (m->outcome.state == STATE_FAILED)
            m->outcome.state = STATE_INVALID;
    }
    m->outcome.peak_memory = m->pool.peak;
    return m->outcome.state;
}

bool machine_locate(const struct machine *m, unsigned index, struct position *at)
{
    if (!language_of(m)->locate(m, index, at))
        return false;
    at->line += m->source.lines_skipped;
    return true;
}

static void suggest_upstream(struct outcome *outcome)
{
    uint8_t *message = (uint8_t *)outcome->message;
    struct sink rest = {.next = message + strlen(outcome->message),
                        .end = message + sizeof outcome->message - 1};
    sink_text(&rest, "; try --upstream");
}

static void attempt_run(struct machine *m, void *unused)
{
    (void)unused;
    language_of(m)->run(m);
}

static void attempt_settling(struct machine *m, void *unused)
{
    (void)unused;
    filter_of(m)->settle(m);
}

enum state machine_run(struct machine *m, unsigned budget)
{
    struct outcome *outcome = &m->outcome;
    if (state_is_final(outcome->state))
        return outcome->state;
    /* An image of one program has no command line to set a limit. */
    uint64_t allowed = m->job->options.max_steps - outcome->steps;
    if (!IS_SOLO && budget > allowed)
        budget = (unsigned)allowed;

    m->budget = budget;
    outcome->state = STATE_RUNNING;
    machine_attempt(m, attempt_run, NULL);
    m->mid_step = outcome->state > STATE_ENDED;
    if (filter_of(m))
        machine_attempt(m, attempt_settling, NULL);
    outcome->steps += budget - m->budget;
    outcome->peak_memory = m->pool.peak;

    if (!IS_SOLO && outcome->state == STATE_RUNNING &&
        outcome->steps == m->job->options.max_steps) {
        set_outcome(m, STATE_STEP_LIMIT, MESSAGE("step limit of %llu reached"),
                    (unsigned long long)outcome->steps);
    }
    if (WITH_HELP && outcome->state == STATE_FAILED && m->meant_upstream)
        suggest_upstream(outcome);
    if (outcome->state > STATE_ENDED)
        machine_locate(m, 0, &outcome->at);
    return outcome->state;
}

enum state machine_interrupt(struct machine *m)
{
    set_outcome(m, STATE_INTERRUPTED, MESSAGE("interrupted"));
    machine_locate(m, 0, &m->outcome.at);
    return STATE_INTERRUPTED;
}

static void attempt_draw(struct machine *m, void *view)
{
    language_of(m)->draw(m, view);
}

void machine_draw(struct machine *m, struct view *view)
{
    /* Printing a double needs the pool. If that fails, only the picture is cut short. */
    uint8_t state = m->outcome.state;
    machine_attempt(m, attempt_draw, view);
    m->outcome.state = state;
}

static void attempt_wording(struct machine *m, void *caption)
{
    tutor_of(m)->word_step(m, caption);
}

bool machine_word_step(struct machine *m, struct caption *caption)
{
    uint8_t state = m->outcome.state;
    machine_attempt(m, attempt_wording, caption);
    bool failed = m->outcome.state == STATE_FAILED;
    m->outcome.state = state;
    return !failed;
}
