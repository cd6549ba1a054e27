#include "interp/runner.h"

#include "interp/explain.h"
#include "interp/pins/pins.h"

enum state runner_load(struct machine *m, const struct job *job, struct channel *channel)
{
    if (machine_load(m, job, channel) == STATE_RUNNING && options_use_pins(&job->options))
        pins_attach(m);
    return m->outcome.state;
}

enum state runner_take_turn(struct machine *m, struct channel *channel, unsigned budget)
{
    enum state state =
        WITH_DEBUGGER && m->job->options.trace ? explain_step(m) : machine_run(m, budget);
    if (state == STATE_NEEDS_INPUT) {
        const uint8_t *bytes = NULL;
        int count = channel->read(channel, &bytes);
        if (WITH_LATE_ANSWERS && count == CHANNEL_NOT_YET)
            return state;
        state = STATE_RUNNING;
        if (count >= 0)
            machine_give_input(m, bytes, (unsigned)count);
        else if (count != CHANNEL_RESIZED)
            state = machine_interrupt(m);
    }
    /* A channel drops output once Ctrl-C is pressed, so even a run that ended must say so. */
    if (channel->stop_requested(channel, 0) && state <= STATE_ENDED)
        state = machine_interrupt(m);
    return state;
}

void runner_run(struct machine *m, const struct job *job, struct channel *channel)
{
    for (enum state state = runner_load(m, job, channel); !state_is_final(state);)
        state = runner_take_turn(m, channel, RUNNER_SLICE);
    pins_release(job, channel);
    channel->flush(channel);
}

static void report(struct sink *out, const char *name, const struct outcome *outcome, bool is_error)
{
    if (outcome->state <= STATE_ENDED)
        return;
    print(out, MESSAGE("%s:"), name);
    if (outcome->at.line > 0)
        print(out, MESSAGE("%u:%u:"), outcome->at.line, outcome->at.column);
    print(out, is_error ? MESSAGE(" error: %s\n") : MESSAGE(" %s\n"), outcome->message);
}

void runner_report_error(struct sink *out, const char *name, const struct outcome *outcome)
{
    report(out, name, outcome, true);
}

void runner_report_ending(struct sink *out, const char *name, const struct outcome *outcome)
{
    report(out, name, outcome, outcome->state != STATE_INTERRUPTED);
}

void runner_report_stats(struct sink *out, const struct job *job, const struct outcome *outcome)
{
    if (job->options.stats)
        print(out, MESSAGE("steps: %llu\npeak memory: %u\n"), (unsigned long long)outcome->steps,
              outcome->peak_memory);
}

void runner_report_result(struct sink *out, const struct job *job, const struct outcome *outcome)
{
    if (outcome->state == STATE_ENDED && job->options.language->has_result)
        print(out,
              outcome->result != 0 ? MESSAGE("result: %lld (accepted)\n")
                                   : MESSAGE("result: %lld (rejected)\n"),
              (long long)outcome->result);
}
