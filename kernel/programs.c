#include "kernel/programs.h"

#include <string.h>

/* A stored file that no program can be confused with, since it has a space in its name. */
static const char autorun_setting[] = " autorun";

struct search {
    const char *name;
    int least; /* 0 to accept the name itself, 1 to go past it */
    struct file *best;
    enum origin origin;
};

static void consider(struct search *search, const struct file *file, enum origin origin)
{
    if (strcmp(file->name, search->name) >= search->least &&
        (search->origin == ORIGIN_NONE || strcmp(file->name, search->best->name) <= 0)) {
        *search->best = *file;
        search->origin = origin;
    }
}

static enum origin first_from(const char *name, int least, struct file *best)
{
    struct search search = {name, least, best, ORIGIN_NONE};
    for (const struct file *file = embedded_programs; file->name; file++)
        consider(&search, file, ORIGIN_IMAGE);
    for (const struct file *file = board_programs(); file && file->name; file++)
        consider(&search, file, ORIGIN_LOADER);
    struct file file;
    for (struct store_cursor cursor = {0}; store_next(&cursor, &file);)
        consider(&search, &file, ORIGIN_STORE);
    return search.origin;
}

enum origin programs_after(const char *name, struct file *file)
{
    return first_from(name ? name : autorun_setting, 1, file);
}

void programs_list(struct sink *out)
{
    bool fleeting = false;
    struct file file = {0};
    for (enum origin origin; (origin = programs_after(file.name, &file)) != ORIGIN_NONE;) {
        print(out,
              origin == ORIGIN_IMAGE    ? PACKED("%6u  built-in  %s\n")
              : origin == ORIGIN_LOADER ? PACKED("%6u  module    %s\n")
                                        : PACKED("%6u  stored    %s\n"),
              file.size, file.name);
        fleeting |= origin == ORIGIN_STORE && !store_is_lasting;
    }
    if (fleeting)
        print(out, PACKED("Stored programs are in RAM and will not last.\n"));
}

/* Tries every name that starts with `name`, since they sort together. */
static enum origin find_with_suffix(const char *name, const char *suffix, struct file *file)
{
    enum origin origin = first_from(name, 0, file);
    for (; origin != ORIGIN_NONE; origin = programs_after(file->name, file)) {
        unsigned length = name_common_length(name, file->name);
        if (name[length] != '\0')
            return ORIGIN_NONE;
        if (file->name[length] == '\0' || strcmp(file->name + length, suffix) == 0)
            break;
    }
    return origin;
}

static enum origin find_or_explain(const char *name, const char *suffix, struct file *file,
                                   struct sink *errors)
{
    enum origin origin = *name == ' ' ? ORIGIN_NONE : find_with_suffix(name, suffix, file);
    if (origin == ORIGIN_NONE)
        print(errors, PACKED("%s: error: no such program; try ls\n"), name);
    return origin;
}

NOINLINE enum origin programs_find(const char *name, struct file *file, struct sink *errors)
{
    return find_or_explain(name, ".stape", file, errors);
}

static enum status explain(enum store_result result, const char *name, struct sink *errors)
{
    if (result == STORE_OK)
        return STATUS_OK;
    print(errors, PACKED("%s: error: "), name);
    store_explain(result, errors);
    print(errors, PACKED("; nothing was changed\n"));
    return result == STORE_FULL || result == STORE_TOO_LARGE ? STATUS_NO_MEMORY : STATUS_DEVICE;
}

enum status programs_save(const char *name, unsigned size, struct sink *errors)
{
    return name_check(name, errors) ? explain(store_save(name, size), name, errors) : STATUS_USAGE;
}

enum status programs_remove(const char *name, struct sink *errors)
{
    struct file file;
    enum origin origin = find_or_explain(name, "", &file, errors);
    if (origin == ORIGIN_STORE)
        return explain(store_remove(name), name, errors);
    if (origin == ORIGIN_NONE)
        return STATUS_NO_FILE;
    print(errors, PACKED("%s: error: not a stored program\n"), name);
    return STATUS_USAGE;
}

const char *programs_autorun(void)
{
    struct file file;
    bool set = store_is_lasting && find_with_suffix(autorun_setting, "", &file) == ORIGIN_STORE &&
               file.size > 0 && file.bytes[file.size - 1] == '\0';
    return set ? (const char *)file.bytes : embedded_autorun;
}

void programs_set_autorun(const char *name, struct sink *errors)
{
    unsigned size = (unsigned)strlen(name) + 1;
    memcpy(store_free_memory().start, name, size);
    explain(store_save(autorun_setting, size), "autorun", errors);
}
