#include "tools/command/running.h"

#include "interp/advice.h"
#include "interp/explain.h"
#include "interp/runner.h"
#include "tools/command/client.h"
#include "tools/command/file.h"
#include "tools/command/native.h"
#include "tools/command/process.h"
#include "tools/command/remote.h"
#include "tools/command/tty.h"
#include "tools/command/typing.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int exit_status(const struct outcome *outcome)
{
    static const uint8_t statuses[] = {
        [STATE_INVALID] = STATUS_INVALID,         [STATE_FAILED] = STATUS_FAILED,
        [STATE_OUT_OF_MEMORY] = STATUS_NO_MEMORY, [STATE_STEP_LIMIT] = STATUS_STEP_LIMIT,
        [STATE_INTERRUPTED] = STATUS_INTERRUPTED,
    };
    return outcome->state == STATE_ENDED ? (uint8_t)outcome->result : statuses[outcome->state];
}

static bool is_remote(const struct arguments *arguments)
{
    return arguments->target.board || arguments->target.port;
}

static bool is_a_file(const struct arguments *arguments, const char *name)
{
    return !arguments->text && strcmp(name, "-") != 0;
}

/* Reads the program, whose text is then from malloc, and explains any failure. */
static enum status open_job(struct job *job, const struct arguments *arguments, const char *name)
{
    struct memory text = {0};
    enum status status = STATUS_OK;
    *job = (struct job){.options = arguments->options};
    if (arguments->text) {
        job->name = "<text>";
        text =
            (struct memory){(uint8_t *)strdup(arguments->text), (unsigned)strlen(arguments->text)};
    } else if (!is_a_file(arguments, name)) {
        job->name = "<stdin>";
        status = file_read_stream(STDIN_FILENO, job->name, arguments->memory, &text);
    } else {
        job->name = file_resolve(name);
        status = job->name ? file_try_read(job->name, arguments->memory, &text) : STATUS_USAGE;
    }
    job->text = text.start;
    job->size = text.size;
    if (status != STATUS_OK)
        return status;
    if (!job->options.language && !is_a_file(arguments, name)) {
        print(&errors, "%s: error: it has no extension, so give --lang with one of:", job->name);
        language_list(&errors);
        return STATUS_USAGE;
    }
    return options_pick_language(&job->options, job->name, &errors) ? STATUS_OK : STATUS_USAGE;
}

static void close_job(struct job *job)
{
    free((void *)job->text);
    job->text = NULL;
}

static void report_error(const struct job *job, const struct outcome *outcome)
{
    runner_report_error(&errors, job->name, outcome);
    if (isatty(STDERR_FILENO))
        explain_place(&errors, job, outcome);
}

static void report_stats(const struct job *job, const struct outcome *outcome)
{
    if (job->options.stats && outcome->state == STATE_ENDED && job->options.language->has_result)
        print(&errors, "result: %lld\n", (long long)outcome->result);
    runner_report_stats(&errors, job, outcome);
}

int running_run(const struct arguments *arguments)
{
    struct job job;
    enum status status = open_job(&job, arguments, arguments->names[0]);
    if (status != STATUS_OK)
        process_exit((int)status);
    if (arguments->input)
        file_become_stdin(arguments->input);
    advice_give(&errors, &job);

    struct machine m;
    uint8_t state[2048];
    struct channel described = {.out = {.next = state, .end = state + sizeof state}};
    bool wants_state = isatty(STDERR_FILENO);
    if (is_remote(arguments)) {
        client_connect(&arguments->target);
        remote_run(&job, wants_state ? &described.out : NULL, &m.outcome);
    } else {
        job.memory = native_pool(arguments->memory);
        runner_run(&m, &job, native_channel());
        if (wants_state)
            explain_state(&described, &m);
    }
    if (!process_is_ending()) {
        report_error(&job, &m.outcome);
        sink_bytes(&errors, state, (size_t)(described.out.next - state));
        report_stats(&job, &m.outcome);
    }
    close_job(&job);
    return exit_status(&m.outcome);
}

static void debug_once(const struct arguments *arguments, const struct job *job,
                       const struct debug_setup *setup, struct outcome *outcome)
{
    if (!tty_has_screen())
        advice_give(&errors, job);
    if (is_remote(arguments)) {
        remote_debug(job, setup, outcome);
        return;
    }
    struct machine m;
    /* A whole path would crowd out the rest of the heading. */
    struct job shown = *job;
    shown.name = file_base_name(job->name);
    debugger_run(&m, &shown, native_channel(), setup);
    *outcome = m.outcome;
}

/* Takes the new text only if it loads, so that a slip in the file does not end the session. */
static void reload(const struct arguments *arguments, struct job *job, struct outcome *outcome)
{
    for (char *place = strtok(outcome->message, " "); place; place = strtok(NULL, " ")) {
        typing_insert("break ");
        typing_insert(place);
        typing_insert("\n");
    }
    struct job fresh;
    struct machine m;
    bool loads = open_job(&fresh, arguments, arguments->names[0]) == STATUS_OK;
    fresh.memory = job->memory;
    if (loads && machine_load(&m, &fresh, native_channel()) != STATE_RUNNING) {
        report_error(&fresh, &m.outcome);
        loads = false;
    }
    if (loads) {
        close_job(job);
        *job = fresh;
        return;
    }
    close_job(&fresh);
    print(&errors, "The earlier text stays.%s\n", tty_has_screen() ? " Press Enter." : "");
    /* The picture is about to cover the message. */
    while (tty_has_screen() && !process_should_stop() && !typing_wait_for_enter())
        if (is_remote(arguments))
            client_keep_alive();
}

int running_debug(const struct arguments *arguments)
{
    struct job job;
    enum status status = open_job(&job, arguments, arguments->names[0]);
    if (status != STATUS_OK)
        process_exit((int)status);
    struct memory input = {0};
    if (arguments->input)
        input = file_read(arguments->input, arguments->memory);
    const struct debug_setup setup = {input.start, input.size,
                                      is_a_file(arguments, arguments->names[0])};
    job.memory = native_pool(arguments->memory);
    if (is_remote(arguments))
        client_connect(&arguments->target);
    typing_start(native_channel());

    struct outcome outcome;
    for (;;) {
        debug_once(arguments, &job, &setup, &outcome);
        if (outcome.state != STATE_RUNNING || outcome.result != DEBUG_RELOAD)
            break;
        reload(arguments, &job, &outcome);
    }
    if (!process_is_ending()) {
        report_error(&job, &outcome);
        report_stats(&job, &outcome);
    }
    close_job(&job);
    free(input.start);
    return exit_status(&outcome);
}

static int check_one(const struct arguments *arguments, const char *name, struct memory pool)
{
    struct job job;
    struct machine m;
    int status = (int)open_job(&job, arguments, name);
    if (status == STATUS_OK) {
        job.memory = pool;
        advice_give(&errors, &job);
        machine_load(&m, &job, native_channel());
        report_error(&job, &m.outcome);
        status = exit_status(&m.outcome);
    }
    close_job(&job);
    return status;
}

/* Every file is checked. An invalid one decides the status, and otherwise the first failure. */
int running_check(const struct arguments *arguments)
{
    struct memory pool = native_pool(arguments->memory);
    int status = STATUS_OK;
    for (char **name = arguments->names; *name && status != STATUS_INTERRUPTED; name++) {
        int result = check_one(arguments, *name, pool);
        if (status == STATUS_OK || result == STATUS_INVALID || result == STATUS_INTERRUPTED)
            status = result;
    }
    return status;
}
