/*
 * A program that asks for nothing does the same each time. So once it has ended, or has come round
 * to a state that it was in before, every request that it will make has been seen.
 */
#include "tools/make/foresight.h"

#include "interp/pins/pins.h"
#include "interp/runner.h"

#include <string.h>

enum { POOL_SIZE = 1 << 14, MOST_STEPS = 1 << 18 };

static const uint32_t any_request = UINT32_MAX;
static uint32_t seen;

static struct world {
    struct machine m;
    uint8_t pool[POOL_SIZE];
} now, earlier;

static int32_t take_note(struct channel *channel, struct machine *m,
                         const struct pin_request *request)
{
    (void)channel;
    (void)m;
    bool is_start_of_run = request->is_implied && request->action == PINS_TIME;
    if (request_kinds[request->action].answer_bits > 0 && !is_start_of_run)
        seen = any_request;
    else if (!request->is_implied)
        seen |= 1U << request->action;
    return 0;
}

static void flush_nothing(struct channel *channel)
{
    (void)channel;
}

static bool never_stop(struct channel *channel, unsigned wait_ms)
{
    (void)channel;
    (void)wait_ms;
    return false;
}

static bool has_come_round(void)
{
    return memcmp(now.m.vm, earlier.m.vm, sizeof now.m.vm) == 0 &&
           memcmp(now.pool, earlier.pool, sizeof now.pool) == 0;
}

uint32_t foresee_requests(const struct job *job)
{
    static const struct pin_device device = {.lacks = pins_lack_nothing, .perform = take_note};
    static struct channel channel = {
        .flush = flush_nothing, .stop_requested = never_stop, .pins = &device};
    static struct job trial;
    trial = *job;
    trial.memory = (struct memory){now.pool, sizeof now.pool};
    seen = 0;

    /* Each state is compared with that of the last power of two, as in Brent's method. */
    enum state state = runner_load(&now.m, &trial, &channel);
    for (unsigned step = 1; state == STATE_RUNNING && step < MOST_STEPS; step++) {
        if ((step & (step - 1)) == 0)
            earlier = now;
        state = machine_run(&now.m, 1);
        if (state == STATE_RUNNING && has_come_round())
            return seen;
    }
    return state == STATE_ENDED ? seen : any_request;
}
