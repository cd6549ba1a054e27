/*
 * Usage: embed FOLDER AUTORUN LANGUAGE... > programs.c
 * Checks each program in the folder, and writes them out as C. FOLDER and AUTORUN may be empty.
 */
#include "interp/advice.h"
#include "interp/runner.h"
#include "kernel/store/programs.h"
#include "tools/command/file.h"
#include "tools/command/native.h"
#include "tools/command/process.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Octal escapes leave no room for trigraphs, or for a digit to extend the escape before it. */
static void write_literal(const void *bytes, size_t size)
{
    putchar('"');
    for (size_t i = 0; i < size; i++)
        printf(i % 24 == 23 ? "\\%03o\"\n     \"" : "\\%03o", ((const uint8_t *)bytes)[i]);
    putchar('"');
}

static bool is_wanted(const struct language *language, char **wanted)
{
    while (*wanted && language_named(*wanted) != language)
        wanted++;
    return *wanted != NULL;
}

static void embed(const char *path, const char *name, const struct language *language)
{
    static struct memory pool;
    if (!pool.start)
        pool = native_pool(NATIVE_POOL_SIZE);
    struct job job = {.name = path, .memory = pool};
    options_init(&job.options);
    job.options.language = language;
    struct memory text = file_read(path, pool.size);
    job.text = text.start;
    job.size = text.size;

    struct machine m;
    if (machine_load(&m, &job, native_channel()) != STATE_RUNNING) {
        runner_report_error(&errors, path, &m.outcome);
        process_exit(STATUS_INVALID);
    }
    advice_give(&errors, &job);
    if (!name_check(name, &errors))
        process_exit(STATUS_USAGE);
    printf("    {");
    write_literal(name, strlen(name));
    printf(",\n     (const uint8_t *)");
    write_literal(text.start, text.size);
    printf(",\n     %u},\n", text.size);
    free(text.start);
}

int main(int argc, char **argv)
{
    if (argc < 4)
        process_fail(STATUS_USAGE, "usage: embed FOLDER AUTORUN LANGUAGE...");
    const char *folder = argv[1];
    const char *autorun = argv[2];
    struct dirent **entries = NULL;
    int count = *folder ? scandir(folder, &entries, NULL, alphasort) : 0;
    if (count < 0)
        process_fail(STATUS_NO_FILE, "cannot read the folder %s: %s", folder, strerror(errno));

    bool autorun_found = *autorun == '\0';
    printf("#include \"kernel/store/programs.h\"\n\nconst struct file embedded_programs[] = {\n");
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        const struct language *language = language_named(language_extension(name));
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/%s", folder, name);
        if (*name == '.')
            continue;
        if (!language || !is_wanted(language, argv + 3)) {
            print(&errors, "%s: note: left out, as it is in none of the image's languages\n", path);
            continue;
        }
        embed(path, name, language);
        autorun_found |= strcmp(name, autorun) == 0;
    }
    if (!autorun_found)
        process_fail(STATUS_NO_FILE, "AUTORUN=%s is not among the embedded programs", autorun);
    printf("    {0},\n};\n\nconst char embedded_autorun[] = ");
    write_literal(autorun, strlen(autorun));
    printf(";\n");
    process_exit(fflush(stdout) == 0 ? STATUS_OK : STATUS_DEVICE);
}
