/* Checks and runs a program. The host cannot wait within a call, so it takes runner.c's turns. */
#include "tools/page/wasm/run.h"

#include "interp/advice.h"
#include "interp/explain.h"
#include "interp/runner.h"
#include "interp/shebang.h"
#include "tools/page/wasm/host.h"
#include "tools/page/wasm/pins.h"

enum { BUFFER_SIZE = 1 << 16 };

struct job page_job;
struct machine page_machine;

static uint8_t buffers[2][BUFFER_SIZE];
static uint8_t *ends[2] = {buffers[STREAM_OUT], buffers[STREAM_ERRORS]};
static enum stream stream;
static unsigned budget_given;
static uint64_t steps_before_turn;

static void lead_to(struct sink *out, enum stream chosen)
{
    stream = chosen;
    out->next = ends[stream];
    out->end = buffers[stream] + BUFFER_SIZE;
}

static void swap_streams(struct channel *channel)
{
    ends[stream] = channel->out.next;
    lead_to(&channel->out, stream == STREAM_OUT ? STREAM_ERRORS : STREAM_OUT);
}

static void flush_streams(struct channel *channel)
{
    ends[stream] = channel->out.next;
    for (enum stream each = STREAM_OUT; each <= STREAM_ERRORS; each++) {
        if (ends[each] != buffers[each])
            host_write(each, buffers[each], (size_t)(ends[each] - buffers[each]));
        ends[each] = buffers[each];
    }
    lead_to(&channel->out, stream);
}

static void put_after_flush(struct sink *sink, uint8_t byte)
{
    flush_streams((struct channel *)sink);
    *sink->next++ = byte;
}

/*
 * No message can reach a worker that is busy, so the page stops a long step by ending the worker.
 * Once a turn's steps are counted, the host is about to look by itself.
 */
static bool let_host_look(struct channel *channel, unsigned wait_ms)
{
    (void)channel;
    (void)wait_ms;
    if (page_machine.outcome.steps == steps_before_turn)
        host_poll();
    return false;
}

static int read_from_host(struct channel *channel, const uint8_t **bytes)
{
    (void)channel;
    const struct memory *input = host_read();
    if (!input)
        return CHANNEL_NOT_YET;
    *bytes = input->start;
    return (int)input->size;
}

struct channel page_channel = {
    .out = {buffers[STREAM_OUT], buffers[STREAM_OUT] + BUFFER_SIZE, put_after_flush},
    .flush = flush_streams,
    .read = read_from_host,
    .stop_requested = let_host_look,
    .pins = &page_pins,
    .swap_streams = swap_streams,
};

/* Takes a command line's options, up to a NULL. Answers what is wrong, or the language's name. */
EXPORT bool run_open(const char *name, char *const *words, const uint8_t *text, unsigned size)
{
    page_job = (struct job){.name = name, .text = text, .size = size};
    options_init(&page_job.options);
    for (unsigned taken; *words; words += taken)
        if ((taken = options_parse(&page_job.options, words, &answer)) == 0)
            return false;
    if (!shebang_complete_options(&page_job, &answer))
        return false;
    sink_text(&answer, page_job.options.language->name);
    return true;
}

/* Answers the options, complete with those of any #! line, in as old words as will do. */
EXPORT void run_spell_options(void)
{
    const struct options *options = &page_job.options;
    print(&answer, "--lang %s --max-steps %llu -p %u -s %u%s%s", options->language->name,
          (unsigned long long)options->max_steps, options->programs, options->stack_size,
          options->upstream ? " --upstream" : "", options->pins ? " --pins" : "");
    if (options_use_seed(options))
        print(&answer, " --seed %u", (unsigned)options->seed);
}

EXPORT bool run_uses_pins(void)
{
    return page_job.options.pins;
}

/* Gives the oldest answer that host_request has put off. */
EXPORT void run_answer(int32_t value)
{
    pins_answer(&page_machine, value);
}

EXPORT void run_advise(void)
{
    advice_give(&answer, &page_job);
}

EXPORT enum state run_load(uint8_t *pool, unsigned size)
{
    page_job.memory.start = pool;
    page_job.memory.size = size;
    return runner_load(&page_machine, &page_job, &page_channel);
}

static enum state take_turn(unsigned budget)
{
    steps_before_turn = page_machine.outcome.steps;
    uint64_t allowed = page_job.options.max_steps - steps_before_turn;
    budget_given = allowed < budget ? (unsigned)allowed : budget;
    return runner_take_turn(&page_machine, &page_channel, budget);
}

/* Comes back after a step that made a request, which must be carried out before the next. */
EXPORT enum state run_steps(unsigned budget)
{
    if (!page_job.options.pins)
        return take_turn(budget);
    enum state state = STATE_RUNNING;
    for (page_requests = 0; budget > 0 && state == STATE_RUNNING && page_requests == 0; budget--)
        state = take_turn(1);
    return state;
}

EXPORT void run_flush(void)
{
    flush_streams(&page_channel);
}

EXPORT const struct outcome *run_outcome(void)
{
    return &page_machine.outcome;
}

/* What Ctrl-C would give now, either between steps or from host_poll. The run is not disturbed. */
EXPORT const struct outcome *run_outcome_if_stopped(bool mid_step)
{
    static struct machine copy;
    copy = page_machine;
    copy.mid_step = mid_step;
    if (mid_step && !page_job.options.trace)
        copy.outcome.steps += budget_given - copy.budget;
    machine_interrupt(&copy);
    return &copy.outcome;
}

/* Answers how a run ended, which may have been on a board. */
EXPORT void run_explain(const struct outcome *outcome)
{
    runner_report_result(&answer, &page_job, outcome);
    runner_report_ending(&answer, page_job.name, outcome);
}

EXPORT void run_explain_state(void)
{
    struct channel described = {.out = answer};
    explain_state(&described, &page_machine);
}
