#include "tools/command/remote.h"

#include "kernel/store/name.h"
#include "tools/command/client.h"
#include "tools/command/file.h"
#include "tools/command/native.h"
#include "tools/command/process.h"
#include "tools/command/progress.h"

#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { INPUT_WAIT_MS = 250 };

static const struct frame *request_with_text(enum frame_type type, const char *text)
{
    return client_request(type, text, smaller((unsigned)strlen(text), FRAME_PAYLOAD - 1));
}

/* Stops early if the board has no room, which the command that follows then reports. */
static void upload(const char *name, const uint8_t *bytes, unsigned size)
{
    for (unsigned sent = 0; sent < size && !process_should_stop(); sent += FRAME_PAYLOAD) {
        progress_show(name, sent, size);
        if (client_request(REQUEST_UPLOAD, bytes + sent, smaller(size - sent, FRAME_PAYLOAD))
                ->payload[0] != STATUS_OK)
            break;
    }
    progress_show(name, size, size);
    if (process_should_stop())
        process_exit(STATUS_INTERRUPTED);
}

/* Asks for the next reply, with input if that is wanted and has come. */
static const struct frame *carry_on(bool wants_input)
{
    uint8_t input[FRAME_PAYLOAD];
    bool ready = wants_input && !process_should_stop() &&
                 process_wait_for(STDIN_FILENO, POLLIN, INPUT_WAIT_MS);
    if (process_is_ending())
        process_exit(STATUS_INTERRUPTED);
    if (process_take_interrupt())
        return client_request(REQUEST_STOP, NULL, 0);
    int count = ready ? native_read_ready(input, sizeof input) : -1;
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
        if (reply->type == REPLY_STDERR && !is_run) {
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

void remote_run(const struct job *job, bool debug, unsigned room, struct outcome *outcome)
{
    /* The board keeps the name beside the text. */
    room -= smaller(room, LONGEST_NAME + 1);
    if (job->size > room) {
        *outcome = (struct outcome){.state = STATE_OUT_OF_MEMORY};
        snprintf(outcome->message, sizeof outcome->message,
                 "out of memory: the file has %u bytes and the board has %u free", job->size, room);
        return;
    }
    upload(file_base_name(job->name), job->text, job->size);

    char line[FRAME_PAYLOAD];
    format_command(line, sizeof line, job);
    enum frame_type type = !debug                ? REQUEST_RUN
                           : native_has_screen() ? REQUEST_DEBUG_ON_SCREEN
                                                 : REQUEST_DEBUG;
    const struct frame *reply = follow(request_with_text(type, line), job->name, true);
    if (reply->type == REPLY_DONE)
        process_exit(reply->payload[0]);
    memcpy(outcome, reply->payload, sizeof *outcome);
    outcome->message[sizeof outcome->message - 1] = '\0';
    if (reply->length < sizeof *outcome || outcome->state > STATE_INTERRUPTED)
        process_fail(STATUS_DEVICE, "the board's answer makes no sense");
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
