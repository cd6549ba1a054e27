#include "kernel/debugger/replay.h"

#include "interp/pins/pins.h"
#include "interp/runner.h"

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

static const char *ask_terminal_for_lack(struct channel *channel, const struct pin_request *request)
{
    struct channel *terminal = ((struct replay *)channel)->terminal;
    return terminal->pins->lacks(terminal, request);
}

/* Goes past that many bits of the record, first writing them if they are new, and returns them. */
static uint32_t pass_answer(struct replay *replay, unsigned bits, bool is_new, uint32_t answer)
{
    for (unsigned i = 0; i < bits; i++) {
        uint8_t *byte = &replay->answers.start[replay->so_far.answer_bits / 8];
        unsigned place = replay->so_far.answer_bits++ % 8;
        if (is_new)
            *byte = (uint8_t)((*byte & ~(1U << place)) | (answer >> i & 1) << place);
        answer |= (uint32_t)(*byte >> place & 1) << i;
    }
    return answer;
}

static int32_t perform_once(struct channel *channel, struct machine *m,
                            const struct pin_request *request)
{
    struct replay *replay = (struct replay *)channel;
    unsigned bits = request_kinds[request->action].answer_bits;
    if (replay->so_far.answer_bits + bits > 8 * replay->answers.size)
        machine_fail(m, MESSAGE("the debugger has no room to record more answers"));
    bool is_new = replay->so_far.requests == replay->requests_done;
    int32_t answer = 0;
    if (is_new) {
        /* A wait may be long, and is cheap to make again. */
        replay->polls_since_stop = POLLS_OF_GRACE;
        answer = replay->terminal->pins->perform(replay->terminal, m, request);
        replay->requests_done++;
    }
    replay->so_far.requests++;
    return (int32_t)pass_answer(replay, bits, is_new, (uint32_t)answer);
}

static const struct pin_device recording_device = {
    .lacks = ask_terminal_for_lack,
    .perform = perform_once,
    .lists_requests = true,
};

void replay_load(struct replay *replay)
{
    memset(&replay->so_far, 0, sizeof replay->so_far);
    if (replay_snapshots(replay))
        snapshots_note_start(replay->snapshots);
    runner_load(replay->m, replay->job, &replay->channel);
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
    if (WITH_PINS && !replay->channel.pins)
        replay->channel.pins = &recording_device;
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
