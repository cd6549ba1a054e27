#include "kernel/debugger/replay.h"

#include "interp/pins.h"
#include "interp/runner.h"
#include "interp/view.h"

enum { POLLS_OF_GRACE = 64 };

static void put_recent(struct sink *sink, uint8_t byte)
{
    struct replay *replay = (struct replay *)sink;
    replay->recent.start[replay->output_count++ % replay->recent.size] = byte;
}

uint8_t replay_output_at(const struct replay *replay, unsigned index)
{
    return replay->recent.start[index % replay->recent.size];
}

static void flush_recent(struct channel *channel)
{
    (void)channel;
}

static void watch_for_stop(struct replay *replay, unsigned wait_ms)
{
    replay->stopped |= replay->terminal->stop_requested(replay->terminal, wait_ms);
}

/* An abandoned step costs a replay, so the machine gets some time to finish it. */
static bool replay_stop_requested(struct channel *channel, unsigned wait_ms)
{
    struct replay *replay = (struct replay *)channel;
    watch_for_stop(replay, wait_ms);
    return replay->stopped && ++replay->polls_since_stop > POLLS_OF_GRACE;
}

static int obey_for_real(struct replay *replay, const struct pin_request *request)
{
    struct channel *terminal = replay->terminal;
    /* A wait may be long, and is cheap to make again. */
    replay->polls_since_stop = POLLS_OF_GRACE;
    if (terminal->obey_pins)
        return terminal->obey_pins(terminal, replay->m, request);
    if (request->action == PINS_WAIT)
        machine_wait(replay->m, request->wait_ms);
    return PINS_NO_ANSWER;
}

static int obey_once(struct channel *channel, struct machine *m, const struct pin_request *request)
{
    struct replay *replay = (struct replay *)channel;
    bool reads = request->action == PINS_READ && replay->terminal->obey_pins;
    if (reads && replay->reads / 8 == replay->levels.size)
        machine_fail(m, MESSAGE("the debugger has room to record only %u reads"), replay->reads);
    uint8_t *levels = &replay->levels.start[replay->reads / 8];
    unsigned place = replay->reads % 8;

    pins_describe(&channel->out, request);
    if (replay->requests == replay->requests_done) {
        int level = obey_for_real(replay, request);
        if (reads)
            *levels = (uint8_t)((*levels & ((1U << place) - 1)) | (unsigned)level << place);
        replay->requests_done++;
    }
    replay->requests++;
    replay->reads += reads;
    return reads ? *levels >> place & 1 : PINS_NO_ANSWER;
}

static void rewind_machine(struct replay *replay)
{
    replay->output_count = replay->replayed = replay->requests = replay->reads = 0;
    machine_load(replay->m, replay->job, &replay->channel);
}

void replay_start(struct replay *replay, struct machine *m, struct job *job,
                  struct channel *terminal)
{
    replay->channel.out.overflow = put_recent;
    replay->channel.flush = flush_recent;
    replay->channel.stop_requested = replay_stop_requested;
    replay->channel.obey_pins = FOR_PINS(obey_once);
    replay->terminal = terminal;
    replay->m = m;
    replay->job = job;
    replay->record = job->memory.start;
    rewind_machine(replay);
}

/* Sets aside that many bytes for the record, and leaves the rest to the machine. */
static void divide_memory(struct replay *replay, unsigned room)
{
    struct memory *memory = &replay->job->memory;
    unsigned total = (unsigned)(memory->start - replay->record) + memory->size;
    room = smaller(room, total);
    *memory = (struct memory){replay->record + room, total - room};
    rewind_machine(replay);
}

void replay_restart(struct replay *replay)
{
    if (!replay->given) {
        replay->recorded = 0;
        replay->input_ended = false;
    }
    replay->requests_done = 0;
    pins_release(replay->job, replay->terminal);
    divide_memory(replay, 0);
}

int replay_read_typed(struct replay *replay, uint8_t *byte)
{
    if (replay->typed_left == 0) {
        int count = replay->terminal->read(replay->terminal, &replay->typed);
        replay->closed = count == CHANNEL_CLOSED;
        if (count <= 0)
            return count;
        replay->typed_left = (unsigned)count;
    }
    replay->typed_left--;
    *byte = *replay->typed++;
    return 1;
}

void replay_ask_for_input(struct replay *replay)
{
    print(&replay->terminal->out, MESSAGE("input> "));
    for (uint8_t byte = 0; byte != '\n';) {
        int count = replay_read_typed(replay, &byte);
        if (count == CHANNEL_RESIZED)
            return;
        replay->input_ended = count == CHANNEL_END;
        replay->stopped |= count < 0;
        if (count <= 0)
            return;
        if (replay->record + replay->recorded == replay->job->memory.start)
            divide_memory(replay, replay->recorded + replay->recorded / 2 + 32);
        /* If that left too little, the machine has failed for want of memory. */
        if (!state_is_final(replay->m->outcome.state))
            replay->record[replay->recorded++] = byte;
    }
}

/* Returns false if there is none to give. */
static bool supply_input(struct replay *replay)
{
    unsigned unread = replay->recorded - replay->replayed;
    if (unread == 0 && !replay->input_ended)
        return false;
    const uint8_t *input = replay->given ? replay->given : replay->record;
    machine_give_input(replay->m, input + replay->replayed, unread);
    replay->replayed = replay->recorded;
    return true;
}

bool replay_has_cell(const struct replay *replay, struct position at)
{
    const struct machine *m = replay->m;
    const struct inspector *inspector = m->job->options.language->inspector;
    if (at.line <= m->source.lines_skipped || at.column == 0)
        return false;
    at.line -= m->source.lines_skipped;
    return !inspector || m->mid_step || inspector->has_cell(m, at);
}

struct position *replay_find_breakpoint(struct replay *replay, const struct position *at)
{
    for (struct position *point = replay->breakpoints;
         point != replay->breakpoints + replay->breakpoint_count; point++)
        if (position_equals(*point, *at))
            return point;
    return NULL;
}

static bool on_breakpoint(struct replay *replay)
{
    struct position at;
    for (unsigned i = 0; machine_locate(replay->m, i, &at); i++)
        if (replay_find_breakpoint(replay, &at))
            return true;
    return false;
}

static void run_to(struct replay *replay, uint64_t target)
{
    const struct outcome *now = &replay->m->outcome;
    if (target < now->steps || replay->m->mid_step)
        rewind_machine(replay);
    replay->stopped = false;
    replay->polls_since_stop = 0;

    while (now->steps < target && !state_is_final(now->state) && !replay->stopped) {
        bool repeating = now->steps < replay->reached;
        bool watching = !repeating && (replay->breakpoint_count > 0 || replay->until_output);
        uint64_t end = repeating && replay->reached < target ? replay->reached : target;
        uint64_t left = watching ? 1 : end - now->steps;
        unsigned printed = replay->output_count;
        enum state state =
            machine_run(replay->m, left < RUNNER_SLICE ? (unsigned)left : RUNNER_SLICE);
        if (now->steps > replay->reached)
            replay->reached = now->steps;
        if (state == STATE_NEEDS_INPUT && !supply_input(replay)) {
            replay->wants_input = true;
            break;
        }
        replay->at_breakpoint = watching && state == STATE_RUNNING && on_breakpoint(replay);
        if (replay->at_breakpoint ||
            (watching && replay->until_output && replay->output_count != printed))
            break;
        watch_for_stop(replay, 0);
    }
}

void replay_go_to(struct replay *replay, uint64_t step, struct outcome *ending)
{
    struct machine *m = replay->m;
    replay->at_breakpoint = replay->wants_input = false;
    run_to(replay, step);
    *ending = m->outcome;
    bool stopped = replay->stopped;

    /* A step that was cut short leaves no state to show, and other threads may have run ahead. */
    struct position at;
    bool has_other_threads = !m->mid_step && machine_locate(m, 1, &at);
    bool unsettled = m->outcome.state == STATE_NEEDS_INPUT
                         ? has_other_threads || !replay->wants_input
                         : m->outcome.state == STATE_ENDED && has_other_threads;
    while (!replay->closed && (unsettled || (m->mid_step && m->outcome.steps > 0))) {
        uint64_t last_whole = m->outcome.steps - m->mid_step;
        m->mid_step = true;
        run_to(replay, last_whole);
        unsettled = false;
    }
    replay->stopped |= stopped;
}
