/* The tapedeck command. */
#include "interp/runner.h"
#include "kernel/debugger/debugger.h"
#include "kernel/store/name.h"
#include "tools/command/arguments.h"
#include "tools/command/client.h"
#include "tools/command/discovery.h"
#include "tools/command/file.h"
#include "tools/command/native.h"
#include "tools/command/process.h"
#include "tools/command/remote.h"
#include "tools/command/terminal.h"

#include <stdlib.h>
#include <string.h>

static int exit_status(const struct outcome *outcome)
{
    static const uint8_t statuses[] = {
        [STATE_INVALID] = STATUS_INVALID,         [STATE_FAILED] = STATUS_FAILED,
        [STATE_OUT_OF_MEMORY] = STATUS_NO_MEMORY, [STATE_STEP_LIMIT] = STATUS_STEP_LIMIT,
        [STATE_INTERRUPTED] = STATUS_INTERRUPTED,
    };
    return outcome->state == STATE_ENDED ? (uint8_t)outcome->result : statuses[outcome->state];
}

static int run_file(const struct arguments *arguments)
{
    struct job job = {.options = arguments->options, .name = file_resolve(arguments->names[0])};
    struct memory text = file_read(job.name, arguments->memory);
    job.text = text.start;
    job.size = text.size;
    if (!options_pick_language(&job.options, job.name, &errors))
        process_exit(STATUS_USAGE);

    struct machine m;
    bool debug = arguments->verb == VERB_DEBUG;
    if (arguments->target.board || arguments->target.port) {
        remote_run(&job, debug, client_connect(&arguments->target), &m.outcome);
    } else {
        job.memory = native_pool(arguments->memory);
        /* A whole path would crowd out the rest of the debugger's heading. */
        struct job shown = job;
        shown.name = file_base_name(job.name);
        if (debug)
            debugger_run(&m, &shown, native_channel());
        else
            runner_run(&m, &job, native_channel());
    }
    if (!process_is_ending())
        runner_report(&errors, &job, &m.outcome);
    free(text.start);
    return exit_status(&m.outcome);
}

/* Every file is read and its name checked first, so that a slip changes nothing on the board. */
static enum status put_files(const struct arguments *arguments)
{
    size_t count = 0;
    while (arguments->names[count])
        count++;
    struct memory *files = calloc(count + 1, sizeof *files);
    if (!files)
        process_fail(STATUS_NO_MEMORY, "out of memory");
    for (size_t i = 0; i < count; i++) {
        files[i] = file_read(arguments->names[i], arguments->memory);
        if (!name_check(file_base_name(arguments->names[i]), &errors))
            process_exit(STATUS_USAGE);
    }

    client_connect(&arguments->target);
    enum status status = STATUS_OK;
    for (size_t i = 0; i < count; i++) {
        enum status result = remote_put(file_base_name(arguments->names[i]), files[i]);
        status = status == STATUS_OK ? result : status;
        free(files[i].start);
    }
    free(files);
    return status;
}

static enum status manage_store(const struct arguments *arguments)
{
    client_connect(&arguments->target);
    if (arguments->verb == VERB_LS)
        return remote_list();
    if (arguments->verb == VERB_GET)
        return remote_get(arguments->names[0]);
    enum status status = STATUS_OK;
    for (char **name = arguments->names; *name; name++) {
        enum status result = remote_remove(*name);
        status = status == STATUS_OK ? result : status;
    }
    return status;
}

int main(int argc, char **argv)
{
    (void)argc;
    struct arguments arguments;
    process_reserve_streams();
    arguments_parse(&arguments, argv);
    process_catch_signals();
    const char **port = &arguments.target.port;
    if (arguments.verb != VERB_PORTS && *port && strcmp(*port, "auto") == 0)
        *port = discovery_find_board();

    switch (arguments.verb) {
    case VERB_PORTS:
        discovery_list();
        return STATUS_OK;
    case VERB_RUN:
    case VERB_DEBUG:
        return run_file(&arguments);
    case VERB_CONSOLE:
        terminal_run(&arguments.target);
        return STATUS_OK;
    case VERB_PUT:
        return (int)put_files(&arguments);
    default:
        return (int)manage_store(&arguments);
    }
}
