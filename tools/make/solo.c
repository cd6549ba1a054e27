/*
 * Does at build time what an image of one program then need not do: it checks and decodes the file,
 * obeys its #! line, and finds out what the program can never use.
 *
 * Usage: solo FILE source > programs.c
 *        solo FILE characters > solo_characters.h
 *        solo FILE needs      prints its language, and any of `pins`, `gadgets` and `input`
 *        solo FILE POOL_SIZE  warns if it may not load in such a pool
 */
#include "interp/advice.h"
#include "interp/pins/request.h"
#include "interp/runner.h"
#include "interp/shebang.h"
#include "tools/command/file.h"
#include "tools/command/native.h"
#include "tools/command/process.h"
#include "tools/make/foresight.h"
#include "tools/make/literal.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* See language_NAME_readers in docs/architecture.md. */
#define LANGUAGE(name) extern const char language_##name##_readers[] __attribute__((weak));
LANGUAGES
#undef LANGUAGE

/* In the order of `languages`, with NULL where a program can make any instruction. */
#define LANGUAGE(name) language_##name##_readers,
static const char *const readers[] = {LANGUAGES};
#undef LANGUAGE

static enum state load(struct machine *m, struct job *job, unsigned pool_size)
{
    job->memory = native_pool(pool_size);
    return runner_load(m, job, native_channel());
}

static void open_job(struct job *job, struct machine *m, const char *path)
{
    struct memory text = file_read(path, NATIVE_POOL_SIZE);
    *job = (struct job){.name = path, .text = text.start, .size = text.size};
    options_init(&job->options);
    if (!shebang_apply(job, &errors))
        process_exit(STATUS_USAGE);
    if (!options_pick_language(&job->options, path, &(struct sink){0})) {
        print(&errors,
              "%s: error: unknown extension; use one, or a #! line with --lang, of:", path);
        language_list(&errors);
        process_exit(STATUS_USAGE);
    }
    if (load(m, job, NATIVE_POOL_SIZE) != STATE_RUNNING) {
        runner_report_error(&errors, path, &m->outcome);
        process_exit(STATUS_INVALID);
    }
}

static bool contains_any(struct source text, const char *characters)
{
    for (int32_t c; (c = source_next(&text)) != SOURCE_END;)
        if (c > 0 && c < 0x80 && strchr(characters, c))
            return true;
    return false;
}

static bool may_read(const struct machine *m)
{
    for (unsigned i = 0; i < COUNT(readers); i++)
        if (m->job->options.language == languages[i] && readers[i])
            return contains_any(m->source, readers[i]);
    return true;
}

static void write_characters(const struct machine *m)
{
    printf("#define SOLO_CHARACTERS \"");
    for (char c[] = " "; *c <= '~'; ++*c)
        if (contains_any(m->source, c))
            printf("\\%03o", (unsigned)*c);
    printf("\"\n");
    if (m->job->options.pins)
        printf("#define SOLO_REQUESTS 0x%XU\n", (unsigned)foresee_requests(m->job));
}

static void write_needs(const struct machine *m)
{
    const struct options *options = &m->job->options;
    bool needs_gadgets = options->pins && foresee_requests(m->job) & GADGET_REQUESTS;
    printf("%s%s%s%s\n", options->language->name, options->pins ? " pins" : "",
           needs_gadgets ? " gadgets" : "", may_read(m) ? " input" : "");
}

static void write_text(const struct machine *m)
{
    /* UTF-16 grows by at most a half, and the last line may gain its end. */
    size_t room = 2 * (size_t)m->job->size + 1;
    uint8_t *start = malloc(room);
    if (!start)
        process_fail(STATUS_NO_MEMORY, "no memory to decode %s", m->job->name);
    struct sink decoded = {.next = start, .end = start + room};
    struct source text = m->source;
    for (int32_t c; (c = source_next(&text)) != SOURCE_END;)
        sink_char(&decoded, (uint32_t)c);
    printf("    .size = %zu,\n    .text = (const uint8_t *)", (size_t)(decoded.next - start));
    literal_write(start, (size_t)(decoded.next - start));
    free(start);
}

static void write_source(const struct machine *m)
{
    const struct options *options = &m->job->options;
    const char *name = file_base_name(m->job->name);
    advice_give(&errors, m->job);
    printf("#include \"kernel/solo/solo.h\"\n\nextern const struct language language_%s;\n",
           options->language->name);
    printf("const uint8_t solo_lines_skipped = %u;\n", m->source.lines_skipped);
    printf(
        "const struct job solo_job = {\n    .options = {.language = &language_%s, "
        ".max_steps = UINT64_MAX, .programs = %uU, .stack_size = %uU, .upstream = %d, "
        ".pins = %d},\n",
        options->language->name, options->programs, options->stack_size, options->upstream,
        options->pins);
    write_text(m);
    printf(",\n    .name = ");
    literal_write(name, strlen(name));
    printf(",\n};\n");
}

int main(int argc, char **argv)
{
    struct job job;
    struct machine m;
    if (argc != 3)
        process_fail(STATUS_USAGE, "usage: solo FILE source|characters|needs|POOL_SIZE");
    open_job(&job, &m, argv[1]);
    if (strcmp(argv[2], "source") == 0)
        write_source(&m);
    else if (strcmp(argv[2], "characters") == 0)
        write_characters(&m);
    else if (strcmp(argv[2], "needs") == 0)
        write_needs(&m);
    else if (load(&m, &job, (unsigned)strtoul(argv[2], NULL, 10)) != STATE_RUNNING)
        print(&errors,
              "%s: warning: it may be too large to load in this board's pool of %s bytes\n",
              job.name, argv[2]);
    process_exit(fflush(stdout) == 0 ? STATUS_OK : STATUS_DEVICE);
}
