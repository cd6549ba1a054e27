#include "tools/command/remote_run.h"

#include "kernel/store/name.h"
#include "tools/command/client.h"
#include "tools/command/file.h"
#include "tools/command/process.h"
#include "tools/command/remote.h"
#include "tools/command/tty.h"

#include <stdio.h>
#include <string.h>

/* The options, and a name that is one word. */
static void format_command(char *line, size_t room, const struct job *job)
{
    const struct options *options = &job->options;
    char name[LONGEST_NAME + 1];
    snprintf(name, sizeof name, "%s", file_base_name(job->name));
    for (char *c = name; *c != '\0'; c++)
        if ((uint8_t)*c <= ' ' || (c == name && *c == '-'))
            *c = '_';
    char seed[sizeof " --seed 4294967295"] = "";
    if (options_use_seed(options))
        snprintf(seed, sizeof seed, " --seed %u", (unsigned)options->seed);
    snprintf(line, room, "--lang %s --max-steps %llu -p %u -s %u%s%s%s %s", options->language->name,
             (unsigned long long)options->max_steps, options->programs, options->stack_size,
             options->upstream ? " --upstream" : "", options->pins ? " --pins" : "", seed, name);
}

static bool has_shebang(const struct job *job)
{
    struct source text;
    return !source_open_program(&text, job->text, job->size) && text.lines_skipped > 0;
}

static _Noreturn void fail_for_age(const char *feature)
{
    process_fail(STATUS_DEVICE, "%s needs newer firmware; flash the board again", feature);
}

/* Firmware 1.0 refuses this, and then does without whatever it can. */
static void set_up(const struct job *job, unsigned flags, unsigned input_size)
{
    if (job->options.pins && client_revision() == 0)
        fail_for_age("--pins");
    if (options_use_seed(&job->options) && client_revision() < 2)
        fail_for_age("--seed");
    struct channel screen = {0};
    tty_measure(&screen);
    flags |= (job->options.quiet ? SETUP_QUIET : 0U) | (job->options.trace ? SETUP_TRACE : 0U);
    const struct link_setup setup = {input_size, screen.columns, screen.rows, (uint8_t)flags, 0};
    const struct frame *reply = client_request(REQUEST_SETUP, &setup, sizeof setup);
    enum status status = remote_follow(reply, &(struct following){.name = ""})->payload[0];
    if (status == STATUS_USAGE && flags & (SETUP_TRACE | SETUP_INPUT))
        fail_for_age(flags & SETUP_TRACE ? "--trace" : "--input");
    if (status == STATUS_USAGE && has_shebang(job))
        fail_for_age("a #! line");
    if (status != STATUS_OK && status != STATUS_USAGE)
        process_exit((int)status);
}

static void run_job(enum frame_type type, const struct program *program, bool with_panel,
                    const struct debug_setup *setup, struct sink *state, struct outcome *outcome)
{
    const struct job *job = &program->job;
    /* Older firmware gets its own program back. */
    bool in_place = program->whereabouts == ON_THE_BOARD && client_revision() > 0;
    unsigned text_size = in_place ? 0 : job->size;
    /* The board keeps the name beside the text. */
    unsigned room = client_room() - smaller(client_room(), LONGEST_NAME + 1);
    unsigned size = text_size + setup->input_size;
    if (size > room) {
        *outcome = (struct outcome){.state = STATE_OUT_OF_MEMORY};
        snprintf(outcome->message, sizeof outcome->message,
                 "out of memory: the %s %u bytes and the board has %u free",
                 in_place       ? "input has"
                 : setup->input ? "file and input have"
                                : "file has",
                 size, room);
        return;
    }
    set_up(job,
           (state ? SETUP_STATE : 0U) | (setup->can_reload ? SETUP_RELOAD : 0U) |
               (setup->input ? SETUP_INPUT : 0U) | (in_place ? SETUP_STORED : 0U) |
               (with_panel ? SETUP_PANEL : 0U),
           setup->input_size);
    remote_upload(file_base_name(job->name), job->text, text_size);
    remote_upload("the input", setup->input, setup->input_size);

    char line[FRAME_PAYLOAD];
    format_command(line, sizeof line, job);
    const struct following following = {.name = job->name, .is_run = true, .state = state};
    const struct frame *reply = remote_command(type, line, &following);
    if (reply->type == REPLY_DONE)
        process_exit(reply->payload[0]);
    memcpy(outcome, reply->payload, sizeof *outcome);
    outcome->message[sizeof outcome->message - 1] = '\0';
    if (reply->length < sizeof *outcome || outcome->state > STATE_INTERRUPTED)
        process_fail(STATUS_DEVICE, "the board's answer makes no sense");
}

void remote_run(const struct program *program, bool with_panel, struct sink *state,
                struct outcome *outcome)
{
    run_job(REQUEST_RUN, program, with_panel, &(struct debug_setup){0}, state, outcome);
}

void remote_debug(const struct program *program, const struct debug_setup *setup,
                  struct outcome *outcome)
{
    run_job(tty_has_screen() ? REQUEST_DEBUG_ON_SCREEN : REQUEST_DEBUG, program, false, setup, NULL,
            outcome);
}
