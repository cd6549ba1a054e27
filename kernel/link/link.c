/*
 * The board's end of the link. The host asks and the board answers, one frame each, so only the
 * host needs a retry timer: a request that comes twice just gets the same reply again.
 */
#include "interp/explain.h"
#include "interp/runner.h"
#include "kernel/console/input.h"
#include "kernel/link/frame.h"
#include "kernel/parts.h"
#include "kernel/scratch.h"
#include "kernel/store/programs.h"
#include "kernel/words.h"

#include <string.h>

enum {
    HELLO_TIMEOUT_MS = 500, /* what started like a frame may have been noise */
    HEARTBEAT_MS = 100,     /* the host can send Ctrl-C only after a reply */
    OUTPUT_DELAY_MS = 20,
    HOST_GONE = 0, /* in place of a request's type */
};

static struct {
    bool in_session;
    bool stopping;  /* the host sent REQUEST_STOP */
    bool abandoned; /* the request in hand is no part of the command under way */
    uint8_t request, sequence;
    uint8_t reply_type;
    uint8_t setup_flags;
    bool sending_state;
    struct channel channel;
    unsigned reply_length;
    unsigned request_ms;
    unsigned uploaded, input_size;
    struct frame_reader reader;
    uint8_t reply[LONGEST_PAYLOAD];
} link;

static void put_serial(struct sink *sink, uint8_t byte)
{
    (void)sink;
    board_serial_write(byte);
}

static void send(uint8_t type, uint8_t sequence, unsigned length)
{
    struct sink line = {.overflow = put_serial};
    frame_write(&line, type, sequence, link.reply, length);
}

/* Waits for a new request, and returns its type. */
static uint8_t receive(void)
{
    const struct frame *frame = &link.reader.frame;
    unsigned limit = link.in_session ? LINK_TIMEOUT_MS : HELLO_TIMEOUT_MS;
    link.request_ms = board_milliseconds();
    while (board_milliseconds() - link.request_ms < limit) {
        int byte = input_byte(HEARTBEAT_MS);
        enum frame_progress progress =
            byte < 0 ? FRAME_PENDING : frame_read(&link.reader, (uint8_t)byte);
        if (progress == FRAME_DAMAGED)
            send(REPLY_DAMAGED, 0, 0);
        if (progress != FRAME_GOOD)
            continue;

        link.request_ms = board_milliseconds();
        if (frame->type != REQUEST_HELLO && !link.in_session) {
            send(REPLY_NO_SESSION, frame->sequence, 0);
            break;
        }
        if (frame->type == REQUEST_HELLO || frame->sequence != link.sequence) {
            link.sequence = frame->sequence;
            return frame->type;
        }
        send(link.reply_type, link.sequence, link.reply_length);
    }
    return HOST_GONE;
}

/* Replies with what has been written to the channel, and waits for the next request. */
static void reply(uint8_t type)
{
    struct sink *out = &link.channel.out;
    if (!link.abandoned) {
        link.reply_type = type;
        link.reply_length = (unsigned)(out->next - link.reply);
        send(type, link.sequence, link.reply_length);
        link.request = receive();
        link.stopping |= link.request == REQUEST_STOP;
        link.abandoned = link.request != REQUEST_NEXT && link.request != REQUEST_INPUT &&
                         link.request != REQUEST_STOP;
    }
    out->next = link.reply;
}

static void send_output(void)
{
    reply(link.sending_state ? REPLY_STATE : link.channel.to_stderr ? REPLY_STDERR : REPLY_STDOUT);
}

static void flush_link(struct channel *channel)
{
    if (channel->out.next != link.reply)
        send_output();
}

static void put_link(struct sink *sink, uint8_t byte)
{
    if (link.stopping && !link.abandoned && board_milliseconds() - link.request_ms < HEARTBEAT_MS)
        return;
    send_output();
    *sink->next++ = byte;
}

static int read_link(struct channel *channel, const uint8_t **bytes)
{
    flush_link(channel);
    while (!link.abandoned && !link.stopping) {
        reply(REPLY_WANT_INPUT);
        if (link.request == REQUEST_INPUT) {
            const struct frame *request = &link.reader.frame;
            unsigned length = smaller(request->length, FRAME_PAYLOAD);
            *bytes = memcpy(scratch.link_payload, request->payload, length);
            return (int)length;
        }
    }
    link.stopping = false;
    return link.abandoned ? CHANNEL_CLOSED : CHANNEL_INTERRUPTED;
}

static bool link_stop_requested(struct channel *channel, unsigned wait_ms)
{
    for (unsigned start = board_milliseconds();; board_sleep()) {
        unsigned patience = channel->out.next == link.reply ? HEARTBEAT_MS : OUTPUT_DELAY_MS;
        if (board_milliseconds() - link.request_ms >= patience)
            send_output();
        bool stop = link.stopping || link.abandoned;
        link.stopping = false;
        if (stop || board_milliseconds() - start >= wait_ms)
            return stop;
    }
}

static void reply_with(uint8_t type, const void *payload, size_t length)
{
    flush_link(&link.channel);
    sink_bytes(&link.channel.out, payload, length);
    reply(type);
}

static void finish(enum status status)
{
    uint8_t byte = (uint8_t)status;
    reply_with(REPLY_DONE, &byte, 1);
}

static void greet(const struct frame *request)
{
    struct hello_request asked = {0};
    memcpy(&asked, request->payload, smaller(request->length, sizeof asked));
    unsigned longest = smaller(asked.longest_payload, LONGEST_PAYLOAD);
    const struct hello hello = {LINK_VERSION, asked.nonce, store_free_memory().size,
                                longest > FRAME_PAYLOAD ? longest : FRAME_PAYLOAD};
    link.in_session = true;
    link.setup_flags = link.channel.columns = 0;
    link.channel.out.end = link.reply + hello.longest_payload;
    reply_with(REPLY_HELLO, &hello,
               request->length >= sizeof asked ? sizeof hello
                                               : offsetof(struct hello, longest_payload));
}

static enum status set_up(const struct frame *request)
{
    struct link_setup setup;
    if (request->length < sizeof setup)
        return STATUS_USAGE;
    memcpy(&setup, request->payload, sizeof setup);
    if (!WITH_DEBUGGER && setup.flags & SETUP_TRACE) {
        command_explain_missing(&link.channel.out, "--trace", "debugger");
        return STATUS_DEVICE;
    }
    link.setup_flags = setup.flags;
    link.input_size = setup.input_size;
    link.channel.columns = setup.columns;
    link.channel.rows = setup.rows;
    return STATUS_OK;
}

static void upload(const struct frame *request, unsigned offset)
{
    struct memory memory = store_free_memory();
    /* Once there is too much, the count stays too large and the command that follows is refused. */
    link.uploaded = smaller(offset + request->length, memory.size + 1);
    if (link.uploaded <= memory.size)
        memcpy(memory.start + offset, request->payload, request->length);
    finish(link.uploaded <= memory.size ? STATUS_OK : STATUS_NO_MEMORY);
}

static enum status get(const char *name)
{
    struct file file;
    if (programs_find(name, &file, &link.channel.out) == ORIGIN_NONE)
        return STATUS_NO_FILE;
    link.channel.to_stderr = false;
    reply_with(REPLY_SIZE, &file.size, sizeof file.size);
    sink_bytes(&link.channel.out, file.bytes, file.size);
    return STATUS_OK;
}

/* Fills in the job from the upload and a command line. */
static NOINLINE enum status prepare(struct job *job, char *line, unsigned size)
{
    char *words[MOST_WORDS + 1];
    words_split(line, words);
    const char *name = words_parse_run(words, &job->options, &link.channel.out);
    if (!name || !options_pick_language(&job->options, name, &link.channel.out))
        return STATUS_USAGE;

    /* Input will overwrite the line, so the name moves to just after the text. */
    struct memory memory = store_free_memory();
    unsigned name_size = (unsigned)strlen(name) + 1;
    if (size + name_size > memory.size)
        return STATUS_NO_MEMORY;
    job->options.quiet |= (link.setup_flags & SETUP_QUIET) != 0;
    job->options.trace |= (link.setup_flags & SETUP_TRACE) != 0;
    job->text = memory.start;
    job->size = size - (link.setup_flags & SETUP_INPUT ? smaller(link.input_size, size) : 0);
    job->name = memcpy(memory.start + size, name, name_size);
    size += name_size;
    job->memory = (struct memory){memory.start + size, memory.size - size};
    return STATUS_OK;
}

static void send_state(struct machine *m)
{
    link.sending_state = true;
    explain_state(&link.channel, m);
    flush_link(&link.channel);
    link.sending_state = false;
}

static void run(char *line, unsigned size)
{
    struct machine m;
    struct job job;
    enum status status = prepare(&job, line, size);
    if (status != STATUS_OK) {
        finish(status);
        return;
    }
    link.channel.to_stderr = false;
    link.channel.is_screen = link.request == REQUEST_DEBUG_ON_SCREEN;
    const struct debug_setup setup = {
        .input = link.setup_flags & SETUP_INPUT ? job.text + job.size : NULL,
        .input_size = size - job.size,
        .can_reload = link.setup_flags & SETUP_RELOAD,
    };
    if (link.request == REQUEST_RUN) {
        runner_run(&m, &job, &link.channel);
        if (WITH_DEBUGGER && link.setup_flags & SETUP_STATE)
            send_state(&m);
    } else if (!debugger_serve(&m, &job, &link.channel, &setup)) {
        finish(STATUS_USAGE);
        return;
    }
    reply_with(REPLY_OUTCOME, &m.outcome, sizeof m.outcome);
}

/* Answers the request in hand, and comes back with the next one. */
static void serve_request(void)
{
    const struct frame *request = &link.reader.frame;
    struct sink *out = &link.channel.out;
    unsigned uploaded = link.uploaded;
    link.uploaded = 0;
    link.abandoned = link.stopping = false;
    link.channel.to_stderr = true;

    /* The next request overwrites this one, perhaps while a message still quotes it. */
    char *text = memcpy(scratch.link_payload, request->payload, FRAME_PAYLOAD);
    text[FRAME_PAYLOAD - 1] = '\0';

    switch (link.request) {
    case REQUEST_HELLO:
        greet(request);
        break;
    case REQUEST_SETUP:
        finish(set_up(request));
        break;
    case REQUEST_UPLOAD:
        upload(request, uploaded);
        break;
    case REQUEST_PUT:
        finish(programs_save(text, uploaded, out));
        break;
    case REQUEST_GET:
        finish(get(text));
        break;
    case REQUEST_REMOVE:
        finish(programs_remove(text, out));
        break;
    case REQUEST_LIST:
        link.channel.to_stderr = false;
        programs_list(out);
        finish(STATUS_OK);
        break;
    case REQUEST_RUN:
    case REQUEST_DEBUG:
    case REQUEST_DEBUG_ON_SCREEN:
        run(text, uploaded);
        break;
    default:
        finish(STATUS_USAGE);
    }
}

NOINLINE void link_serve(void)
{
    memset(&link, 0, sizeof link);
    link.channel.out =
        (struct sink){.next = link.reply, .end = link.reply + FRAME_PAYLOAD, .overflow = put_link};
    link.channel.flush = flush_link;
    link.channel.read = read_link;
    link.channel.stop_requested = link_stop_requested;
    link.reader.inside = true;

    /* An empty reply tells any host that we are still there. */
    flash_report_to(send_output);
    link.request = receive();
    while (link.request != HOST_GONE && link.request != REQUEST_BYE)
        serve_request();
    if (link.request == REQUEST_BYE) {
        link.reply[0] = STATUS_OK;
        send(REPLY_DONE, link.sequence, 1);
    }
    flash_report_to(NULL);
    input_reset();
}
