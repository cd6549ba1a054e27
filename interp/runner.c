#include "interp/runner.h"

#include "interp/explain.h"
#include "interp/pins.h"

void runner_run(struct machine *m, const struct job *job, struct channel *channel)
{
    enum state state = machine_load(m, job, channel);
    while (!state_is_final(state)) {
        state =
            WITH_DEBUGGER && job->options.trace ? explain_step(m) : machine_run(m, RUNNER_SLICE);
        if (state == STATE_NEEDS_INPUT) {
            const uint8_t *bytes = NULL;
            int count = channel->read(channel, &bytes);
            if (count >= 0)
                machine_give_input(m, bytes, (unsigned)count);
            else if (count != CHANNEL_RESIZED)
                state = machine_interrupt(m);
        }
        /* A channel drops output once Ctrl-C is pressed, so even a run that ended must say so. */
        if (channel->stop_requested(channel, 0) && state <= STATE_ENDED)
            state = machine_interrupt(m);
    }
    pins_release(job, channel);
    channel->flush(channel);
}

void runner_report_error(struct sink *out, const char *name, const struct outcome *outcome)
{
    if (outcome->state <= STATE_ENDED)
        return;
    print(out, MESSAGE("%s:"), name);
    if (outcome->at.line > 0)
        print(out, MESSAGE("%u:%u:"), outcome->at.line, outcome->at.column);
    print(out, MESSAGE(" error: %s\n"), outcome->message);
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
