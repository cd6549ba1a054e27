#include "kernel/launch.h"

#include "interp/runner.h"
#include "kernel/console/output.h"
#include "kernel/console/terminal.h"
#include "kernel/store/programs.h"
#include "kernel/words.h"

bool launch_prepare(struct job *job, char *const *words)
{
    struct file file;
    const char *name = words_parse_run(words, &job->options, &console);
    if (!name || programs_find(name, &file, &console) == ORIGIN_NONE ||
        !options_pick_language(&job->options, file.name, &console))
        return false;
    job->name = file.name;
    job->text = file.bytes;
    job->size = file.size;
    job->memory = store_free_memory();
    return true;
}

void launch_report(const struct job *job, const struct outcome *outcome)
{
    console_fresh_line();
    runner_report_result(&console, job, outcome);
    runner_report(&console, job, outcome);
}

void launch_run(char *const *words)
{
    struct job job;
    struct machine m;
    if (launch_prepare(&job, words)) {
        runner_run(&m, &job, terminal_open());
        launch_report(&job, &m.outcome);
    }
}
