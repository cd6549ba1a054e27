#include "tools/command/program.h"

#include "interp/shebang.h"
#include "tools/command/client.h"
#include "tools/command/file.h"
#include "tools/command/installed.h"
#include "tools/command/names.h"
#include "tools/command/process.h"
#include "tools/command/remote_store.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static enum status fetch(struct program *program, const struct arguments *arguments,
                         const char *name, struct memory *text)
{
    static struct name_search search;
    search = (struct name_search){.name = name};
    client_connect(&arguments->target);
    remote_search(&search);
    if (names_are_ambiguous(&search, name))
        return STATUS_USAGE;
    if (search.count == 0) {
        if (arguments->verb_left_out && !language_named(language_extension(name)))
            arguments_refuse_command(name);
        print(&errors, "%s: error: no such file, and no such program on the board\n", name);
        return STATUS_NO_FILE;
    }
    program->whereabouts = ON_THE_BOARD;
    program->job.name = search.found;
    return remote_fetch(search.found, text);
}

/* Returns the name as it is if there is no such example, and NULL after explaining a failure. */
static const char *find_example(const char *name)
{
    const char *path = installed_example(name);
    if (path && !file_exists(path))
        return name;
    if (path && isatty(STDERR_FILENO))
        print(&errors, "%s: note: no such file here, so this is the example %s\n", name, path);
    return path;
}

static enum status read_named(struct program *program, const struct arguments *arguments,
                              const char *name, struct memory *text)
{
    const char *path = file_resolve(name);
    /* A check that passed without the file would mislead. */
    if (path && access(path, F_OK) != 0 && !strchr(name, '/') && arguments->verb != VERB_CHECK) {
        if (target_is_remote(&arguments->target))
            return fetch(program, arguments, name, text);
        path = find_example(name);
    }
    program->job.name = path;
    return path ? file_try_read(path, arguments->memory, text) : STATUS_USAGE;
}

static enum status complete_options(struct program *program)
{
    struct job *job = &program->job;
    if (!shebang_apply(job, &errors))
        return STATUS_USAGE;
    if (!job->options.language && program->whereabouts >= IN_THE_ARGUMENTS) {
        print(&errors, "%s: error: it has no extension, so give --lang with one of:", job->name);
        language_list(&errors);
        return STATUS_USAGE;
    }
    return options_pick_language(&job->options, job->name, &errors) ? STATUS_OK : STATUS_USAGE;
}

enum status program_open(struct program *program, const struct arguments *arguments,
                         const char *name)
{
    struct job *job = &program->job;
    struct memory text = {0};
    enum status status = STATUS_OK;
    *program = (struct program){.job.options = arguments->options};
    if (arguments->text) {
        program->whereabouts = IN_THE_ARGUMENTS;
        job->name = "<text>";
        text =
            (struct memory){(uint8_t *)strdup(arguments->text), (unsigned)strlen(arguments->text)};
    } else if (strcmp(name, "-") == 0) {
        program->whereabouts = ON_STDIN;
        job->name = "<stdin>";
        status = file_read_stream(STDIN_FILENO, job->name, arguments->memory, &text);
    } else {
        status = read_named(program, arguments, name, &text);
    }
    job->text = text.start;
    job->size = text.size;
    return status == STATUS_OK ? complete_options(program) : status;
}

void program_close(struct program *program)
{
    free((void *)program->job.text);
    program->job.text = NULL;
}
