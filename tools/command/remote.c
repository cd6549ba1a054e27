#include "tools/command/remote.h"

#include "kernel/store/name.h"
#include "tools/command/client.h"
#include "tools/command/file.h"
#include "tools/command/native.h"
#include "tools/command/process.h"
#include "tools/command/progress.h"
#include "tools/command/tty.h"
#include "tools/command/typing.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { INPUT_WAIT_MS = 250 };

static struct sink *state_wanted;

static const struct frame *request_with_text(enum frame_type type, const char *text)
{
    return client_request(type, text, smaller((unsigned)strlen(text), FRAME_PAYLOAD - 1));
}

/* Stops early if the board has no room, which the command that follows then reports. */
static void upload(const char *name, const uint8_t *bytes, unsigned size)
{
    unsigned piece = client_longest_payload();
    for (unsigned sent = 0; sent < size && !process_should_stop(); sent += piece) {
        progress_show(name, sent, size);
        if (client_request(REQUEST_UPLOAD, bytes + sent, smaller(size - sent, piece))->payload[0] !=
            STATUS_OK)
            break;
    }
    progress_show(name, size, size);
    if (process_should_stop())
        process_exit(STATUS_INTERRUPTED);
}

/* Asks for the next reply, with input if that is wanted and has come. */
static const struct frame *carry_on(bool wants_input)
{
    const uint8_t *input = NULL;
    if (process_is_ending())
        process_exit(STATUS_INTERRUPTED);
    if (process_take_interrupt()) {
        typing_cancel();
        return client_request(REQUEST_STOP, NULL, 0);
    }
    int count = wants_input ? native_poll_input(&input, FRAME_PAYLOAD, INPUT_WAIT_MS) : -1;
    return count >= 0 ? client_request(REQUEST_INPUT, input, (unsigned)count)
                      : client_request(REQUEST_NEXT, NULL, 0);
}

/* Connects a command to our streams, and returns its last reply. Only runs can be asked to stop. */
static const struct frame *follow(const struct frame *reply, const char *name, bool is_run)
{
    unsigned total = 0;
    unsigned done = 0;
    for (; reply->type != REPLY_DONE && reply->type != REPLY_OUTCOME;
         reply = carry_on(reply->type == REPLY_WANT_INPUT)) {
        if (reply->type == REPLY_SIZE && !isatty(STDOUT_FILENO))
            memcpy(&total, reply->payload, sizeof total);
        if (reply->type == REPLY_STATE && state_wanted) {
            sink_bytes(state_wanted, reply->payload, reply->length);
        } else if (reply->type == REPLY_STDERR && !is_run) {
            sink_bytes(&errors, reply->payload, reply->length);
        } else if (reply->type == REPLY_STDOUT || reply->type == REPLY_STDERR) {
            process_write(reply->type == REPLY_STDOUT ? STDOUT_FILENO : STDERR_FILENO,
                          reply->payload, reply->length, client_keep_alive);
            progress_show(name, done += reply->length, total);
        }
        if (!is_run && process_should_stop()) {
            progress_show(name, total, total);
            process_exit(STATUS_INTERRUPTED);
        }
    }
    return reply;
}

static enum status file_command(enum frame_type type, const char *name)
{
    return follow(request_with_text(type, name), name, false)->payload[0];
}

/* The options, and a name that is one word. */
static void format_command(char *line, size_t room, const struct job *job)
{
    const struct options *options = &job->options;
    char name[LONGEST_NAME + 1];
    snprintf(name, sizeof name, "%s", file_base_name(job->name));
    for (char *c = name; *c != '\0'; c++)
        if ((uint8_t)*c <= ' ' || (c == name && *c == '-'))
            *c = '_';
    snprintf(line, room, "--lang %s --max-steps %llu -p %u -s %u%s %s", options->language->name,
             (unsigned long long)options->max_steps, options->programs, options->stack_size,
             options->upstream ? " --upstream" : "", name);
}

/* Firmware 1.0 refuses this, and then does without whatever it can. */
static void set_up(const struct job *job, unsigned flags, unsigned input_size)
{
    struct channel screen = {0};
    tty_measure(&screen);
    flags |= (job->options.quiet ? SETUP_QUIET : 0U) | (job->options.trace ? SETUP_TRACE : 0U);
    const struct link_setup setup = {input_size, screen.columns, screen.rows, (uint8_t)flags, 0};
    enum status status =
        follow(client_request(REQUEST_SETUP, &setup, sizeof setup), "", false)->payload[0];
    if (status == STATUS_USAGE && flags & (SETUP_TRACE | SETUP_INPUT))
        process_fail(STATUS_DEVICE, "%s needs newer firmware; flash the board again",
                     flags & SETUP_TRACE ? "--trace" : "--input");
    if (status != STATUS_OK && status != STATUS_USAGE)
        process_exit((int)status);
}

static void run_job(enum frame_type type, const struct job *job, const struct debug_setup *setup,
                    struct outcome *outcome)
{
    /* The board keeps the name beside the text. */
    unsigned room = client_room() - smaller(client_room(), LONGEST_NAME + 1);
    unsigned size = job->size + setup->input_size;
    if (size > room) {
        *outcome = (struct outcome){.state = STATE_OUT_OF_MEMORY};
        snprintf(outcome->message, sizeof outcome->message,
                 "out of memory: the %s %u bytes and the board has %u free",
                 setup->input ? "file and input have" : "file has", size, room);
        return;
    }
    set_up(job,
           (state_wanted ? SETUP_STATE : 0U) | (setup->can_reload ? SETUP_RELOAD : 0U) |
               (setup->input ? SETUP_INPUT : 0U),
           setup->input_size);
    upload(file_base_name(job->name), job->text, job->size);
    upload("the input", setup->input, setup->input_size);

    char line[FRAME_PAYLOAD];
    format_command(line, sizeof line, job);
    const struct frame *reply = follow(request_with_text(type, line), job->name, true);
    if (reply->type == REPLY_DONE)
        process_exit(reply->payload[0]);
    memcpy(outcome, reply->payload, sizeof *outcome);
    outcome->message[sizeof outcome->message - 1] = '\0';
    if (reply->length < sizeof *outcome || outcome->state > STATE_INTERRUPTED)
        process_fail(STATUS_DEVICE, "the board's answer makes no sense");
}

void remote_run(const struct job *job, struct sink *state, struct outcome *outcome)
{
    state_wanted = state;
    run_job(REQUEST_RUN, job, &(struct debug_setup){0}, outcome);
    state_wanted = NULL;
}

void remote_debug(const struct job *job, const struct debug_setup *setup, struct outcome *outcome)
{
    run_job(tty_has_screen() ? REQUEST_DEBUG_ON_SCREEN : REQUEST_DEBUG, job, setup, outcome);
}

enum status remote_put(const char *name, struct memory file)
{
    upload(name, file.start, file.size);
    return file_command(REQUEST_PUT, name);
}

enum status remote_get(const char *name)
{
    return file_command(REQUEST_GET, name);
}

enum status remote_list(void)
{
    return file_command(REQUEST_LIST, "");
}

enum status remote_remove(const char *name)
{
    return file_command(REQUEST_REMOVE, name);
}
