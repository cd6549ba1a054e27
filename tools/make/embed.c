/*
 * Usage: embed [CHOICE] FOLDER AUTORUN LANGUAGE... > programs.c
 * Checks each program in the folder, and writes them out as C. FOLDER and AUTORUN may be empty.
 * It takes all the files, unless CHOICE is --only=NAMES, --except=NAMES, or both in that order.
 * NAMES have spaces between them.
 *
 * Usage: embed [CHOICE] FOLDER --pool=BYTES LANGUAGE...
 * Lists those that do not load in such a pool here. A board's pointers are no larger than ours, so
 * the rest are sure to load there.
 */
#include "interp/advice.h"
#include "interp/runner.h"
#include "interp/shebang.h"
#include "kernel/store/programs.h"
#include "tools/command/file.h"
#include "tools/command/native.h"
#include "tools/command/process.h"
#include "tools/make/literal.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each is NULL if it was not given. */
static const char *only, *except;

static bool is_among(const char *name, const char *names)
{
    size_t length = strlen(name);
    for (const char *at = names; (at = strstr(at, name)) != NULL; at++)
        if ((at == names || at[-1] == ' ') && (at[length] == ' ' || at[length] == '\0'))
            return true;
    return false;
}

static bool is_chosen(const struct dirent *entry)
{
    if (except && is_among(entry->d_name, except))
        return false;
    return only ? is_among(entry->d_name, only) : *entry->d_name != '.';
}

static void check_chosen_exist(const char *folder)
{
    for (const char *name = only; *(name += strspn(name, " ")) != '\0';) {
        char path[PATH_MAX];
        int length = (int)strcspn(name, " ");
        snprintf(path, sizeof path, "%s/%.*s", folder, length, name);
        if (!file_exists(path))
            process_fail(STATUS_NO_FILE, "the board's DEFAULT_EXAMPLES has %s, which is no file",
                         path);
        name += length;
    }
}

static bool is_wanted(const struct language *language, char **wanted)
{
    while (*wanted && language_named(*wanted) != language)
        wanted++;
    return *wanted != NULL;
}

/* Reads a file, unless it is in none of the wanted languages. */
static bool open_job(struct job *job, const char *path, char **wanted)
{
    struct sink nowhere = {0};
    *job = (struct job){.name = path};
    options_init(&job->options);
    if (!file_exists(path) && !language_named(language_extension(path)))
        return false;
    struct memory text = file_read(path, NATIVE_POOL_SIZE);
    job->text = text.start;
    job->size = text.size;
    if (!shebang_apply(job, &errors))
        process_exit(STATUS_USAGE);
    return options_pick_language(&job->options, path, &nowhere) &&
           is_wanted(job->options.language, wanted);
}

static enum state load(struct machine *m, struct job *job, unsigned pool_size)
{
    static struct memory pool;
    if (!pool.start)
        pool = native_pool(NATIVE_POOL_SIZE);
    job->memory = (struct memory){pool.start, smaller(pool_size, pool.size)};
    return runner_load(m, job, native_channel());
}

static void embed(struct job *job, const char *name)
{
    struct machine m;
    advice_give(&errors, job);
    if (load(&m, job, NATIVE_POOL_SIZE) != STATE_RUNNING) {
        runner_report_error(&errors, job->name, &m.outcome);
        process_exit(STATUS_INVALID);
    }
    if (!name_check(name, &errors))
        process_exit(STATUS_USAGE);
    printf("    {");
    literal_write(name, strlen(name));
    printf(",\n     (const uint8_t *)");
    literal_write(job->text, job->size);
    printf(",\n     %u},\n", job->size);
}

/* Returns NULL after the last file that is chosen. */
static const char *next_path(const char *folder)
{
    static struct dirent **entries;
    static int count, taken;
    static char path[PATH_MAX];
    if (!entries && *folder && (count = scandir(folder, &entries, NULL, alphasort)) < 0)
        process_fail(STATUS_NO_FILE, "cannot read the folder %s: %s", folder, strerror(errno));
    while (taken < count && !is_chosen(entries[taken]))
        taken++;
    if (taken == count)
        return NULL;
    snprintf(path, sizeof path, "%s/%s", folder, entries[taken++]->d_name);
    return path;
}

static void write_programs(const char *folder, const char *autorun, char **wanted)
{
    bool autorun_found = *autorun == '\0';
    printf("#include \"kernel/store/programs.h\"\n\nconst struct file embedded_programs[] = {\n");
    for (const char *path; (path = next_path(folder));) {
        struct job job;
        if (open_job(&job, path, wanted)) {
            embed(&job, file_base_name(path));
            autorun_found |= strcmp(file_base_name(path), autorun) == 0;
        } else {
            print(&errors, "%s: note: left out, as it is in none of the image's languages\n", path);
        }
        free((void *)job.text);
    }
    if (!autorun_found)
        process_fail(STATUS_NO_FILE, "AUTORUN=%s is not among the embedded programs", autorun);
    printf("    {0},\n};\n\nconst char embedded_autorun[] = ");
    literal_write(autorun, strlen(autorun));
    printf(";\n");
}

static void list_doubtful(const char *folder, unsigned pool_size, char **wanted)
{
    for (const char *path; (path = next_path(folder));) {
        struct job job;
        struct machine m;
        if (open_job(&job, path, wanted) && load(&m, &job, pool_size) != STATE_RUNNING)
            puts(file_base_name(path));
        free((void *)job.text);
    }
}

/* Takes it off the front of the arguments, if it is there. */
static const char *take_option(const char *option, int *argc, char ***argv)
{
    if (*argc < 2 || !text_starts_with((*argv)[1], option))
        return NULL;
    --*argc;
    return *++*argv + strlen(option);
}

int main(int argc, char **argv)
{
    static const char pool_option[] = "--pool=";
    only = take_option("--only=", &argc, &argv);
    except = take_option("--except=", &argc, &argv);
    if (argc < 4)
        process_fail(STATUS_USAGE,
                     "usage: embed [--only=NAMES] [--except=NAMES] FOLDER "
                     "AUTORUN|--pool=BYTES LANGUAGE...");
    if (only)
        check_chosen_exist(argv[1]);
    if (text_starts_with(argv[2], pool_option))
        list_doubtful(argv[1], (unsigned)strtoul(argv[2] + strlen(pool_option), NULL, 10),
                      argv + 3);
    else
        write_programs(argv[1], argv[2], argv + 3);
    process_exit(fflush(stdout) == 0 ? STATUS_OK : STATUS_DEVICE);
}
