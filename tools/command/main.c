/* The tapedeck command. */
#include "kernel/store/name.h"
#include "tools/command/arguments.h"
#include "tools/command/client.h"
#include "tools/command/discovery.h"
#include "tools/command/file.h"
#include "tools/command/process.h"
#include "tools/command/remote.h"
#include "tools/command/running.h"
#include "tools/command/terminal.h"

#include <stdlib.h>
#include <string.h>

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
        return running_run(&arguments);
    case VERB_DEBUG:
        return running_debug(&arguments);
    case VERB_CHECK:
        return running_check(&arguments);
    case VERB_CONSOLE:
        terminal_run(&arguments.target);
        return STATUS_OK;
    case VERB_PUT:
        return (int)put_files(&arguments);
    default:
        return (int)manage_store(&arguments);
    }
}
