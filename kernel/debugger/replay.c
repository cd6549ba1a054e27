#include "kernel/debugger/replay.h"

#include "interp/pins.h"

#include <string.h>

enum { POLLS_OF_GRACE = 64 };

static void put_recent(struct sink *sink, uint8_t byte)
{
    struct replay *replay = (struct replay *)sink;
    replay->recent.start[replay->so_far.output++ % replay->recent.size] = byte;
}

uint8_t replay_output_at(const struct replay *replay, unsigned index)
{
    return replay->recent.start[index % replay->recent.size];
}

static void flush_recent(struct channel *channel)
{
    (void)channel;
}

void replay_watch_for_stop(struct replay *replay, unsigned wait_ms)
{
    replay->stopped |= replay->terminal->stop_requested(replay->terminal, wait_ms);
}

/* An abandoned step costs a replay, so the machine gets some time to finish it. */
static bool replay_stop_requested(struct channel *channel, unsigned wait_ms)
{
    struct replay *replay = (struct replay *)channel;
    replay_watch_for_stop(replay, wait_ms);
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
    if (reads && replay->so_far.reads / 8 == replay->levels.size)
        machine_fail(m, MESSAGE("the debugger has room to record only %u reads"),
                     replay->so_far.reads);
    uint8_t *levels = &replay->levels.start[replay->so_far.reads / 8];
    unsigned place = replay->so_far.reads % 8;

    pins_describe(&channel->out, request);
    if (replay->so_far.requests == replay->requests_done) {
        int level = obey_for_real(replay, request);
        if (reads)
            *levels = (uint8_t)((*levels & ((1U << place) - 1)) | (unsigned)level << place);
        replay->requests_done++;
    }
    replay->so_far.requests++;
    replay->so_far.reads += reads;
    return reads ? *levels >> place & 1 : PINS_NO_ANSWER;
}

void replay_load(struct replay *replay)
{
    memset(&replay->so_far, 0, sizeof replay->so_far);
    if (replay_snapshots(replay))
        snapshots_note_start(replay->snapshots);
    machine_load(replay->m, replay->job, &replay->channel);
}

/* What the record and the machine have between them. */
static unsigned shared_size(const struct replay *replay)
{
    const struct memory *memory = &replay->job->memory;
    return (unsigned)(memory->start - replay->record) + memory->size;
}

/* Sets aside that many bytes for the record, and leaves the rest to the machine. */
static void divide_memory(struct replay *replay, unsigned room)
{
    unsigned total = shared_size(replay);
    room = smaller(room, total);
    replay->job->memory = (struct memory){replay->record + room, total - room};
    if (replay_snapshots(replay))
        snapshots_forget(replay->snapshots, 0);
    replay_load(replay);
}

/* More room moves the pool, and so costs every snapshot. */
static void begin_record(struct replay *replay)
{
    enum { SHARE_FOR_INPUT = 1024 };
    bool spares_snapshots = replay_snapshots(replay) && !replay->given;
    divide_memory(replay, spares_snapshots ? shared_size(replay) / SHARE_FOR_INPUT : 0);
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
    begin_record(replay);
}

void replay_restart(struct replay *replay)
{
    if (!replay->given) {
        replay->recorded = 0;
        replay->input_ended = false;
    }
    replay->requests_done = 0;
    pins_release(replay->job, replay->terminal);
    begin_record(replay);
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

bool replay_ask_for_input(struct replay *replay, bool needs_text)
{
    print(&replay->terminal->out, MESSAGE("input> "));
    for (uint8_t byte = 0; byte != '\n'; needs_text = false) {
        int count = replay_read_typed(replay, &byte);
        if (count == CHANNEL_RESIZED)
            break;
        replay->input_ended = count == CHANNEL_END;
        replay->stopped |= count < 0;
        if (count <= 0)
            break;
        if (needs_text && byte == '\n')
            return false;
        if (replay->record + replay->recorded == replay->job->memory.start)
            divide_memory(replay, replay->recorded + replay->recorded / 2 + 32);
        /* If that left too little, the machine has failed for want of memory. */
        if (!state_is_final(replay->m->outcome.state))
            replay->record[replay->recorded++] = byte;
    }
    return true;
}

bool replay_supply_input(struct replay *replay)
{
    unsigned unread = replay->recorded - replay->so_far.input;
    if (unread == 0 && !replay->input_ended)
        return false;
    const uint8_t *input = replay->given ? replay->given : replay->record;
    machine_give_input(replay->m, input + replay->so_far.input, unread);
    replay->so_far.input = replay->recorded;
    return true;
}
