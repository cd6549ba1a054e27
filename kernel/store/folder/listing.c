#include "kernel/store/folder/listing.h"

#include "kernel/crc.h"
#include "kernel/store/folder/names.h"
#include "kernel/store/programs.h"

#include <string.h>

/* The number is the version of its format: a program's name, and a zero byte. */
static const char autorun_file[] = ".tapedeck-autorun-1";

enum { MOST_NAMED = 40 }; /* of the files that are left out */

const char *listing_file_name(const char *name)
{
    return strcmp(name, AUTORUN_SETTING) == 0 ? autorun_file : name;
}

/* An entry, and the name that the kernel knows it by. */
struct program {
    struct entry entry;
    char name[MOST_NAME_BYTES];
};

static bool next_program(struct walk *walk, struct program *program)
{
    struct entry *entry = &program->entry;
    while (directory_next(walk, entry)) {
        if (entry->slot.attributes & FOLDER)
            continue;
        if (strcmp(entry->name, autorun_file) == 0) {
            memcpy(program->name, AUTORUN_SETTING, sizeof AUTORUN_SETTING);
            return true;
        }
        if (!(entry->slot.attributes & (HIDDEN | SYSTEM)) && !names_is_litter(entry->name)) {
            names_make_typable(memcpy(program->name, entry->name, strlen(entry->name) + 1));
            return true;
        }
    }
    return false;
}

bool listing_find(struct walk folder, const char *name, struct entry *entry)
{
    for (struct program program; next_program(&folder, &program);) {
        if (strcmp(program.name, name) == 0) {
            *entry = program.entry;
            return true;
        }
    }
    return false;
}

uint32_t listing_fingerprint(struct walk folder)
{
    uint32_t sum = 0;
    for (struct program program; next_program(&folder, &program);) {
        sum = crc32_add(sum, &program.entry.slot, sizeof program.entry.slot);
        sum = crc32_add(sum, program.entry.name, strlen(program.entry.name));
    }
    return sum;
}

/* The other half is left for running. */
unsigned listing_room(void)
{
    return board_pool().size / 2;
}

bool listing_has_room(unsigned size)
{
    return (uint64_t)ram_medium.usage().used + size + RAM_FILE_OVERHEAD <= listing_room();
}

bool listing_copy_of(const char *name, struct file *copy)
{
    for (struct store_cursor cursor = {0}; ram_medium.next_file(&cursor, copy);)
        if (strcmp(copy->name, name) == 0)
            return true;
    return false;
}

/* Returns NULL, or why not. */
static const char *copy_program(struct volume *volume, const struct program *program)
{
    const struct entry *entry = &program->entry;
    unsigned size = entry->slot.size;
    if (strlen(program->name) > LONGEST_NAME)
        return "its name is too long";
    if (*program->name == '\0')
        return "it has no name";
    if (!listing_has_room(size))
        return "there is too little memory for it";
    if (size > 0 && !volume_chain_fits(volume, entry->cluster, size))
        return "it is damaged; have another computer check the stick";
    volume_read_chain(volume, entry->cluster, store_free_memory().start, size);
    if (volume->failed)
        return "the stick cannot be read";
    ram_medium.save(program->name, size);
    return NULL;
}

static void warn_of(struct sink *warnings, const struct program *program, const char *problem,
                    const struct entry *twin)
{
    print(warnings, "%s: warning: not listed, since ", program->entry.name);
    if (problem)
        print(warnings, "%s\n", problem);
    else
        print(warnings, "%s stands for '%s'\n", program->name, twin->name);
}

unsigned listing_copy_all(struct walk folder, struct sink *warnings)
{
    unsigned left_out = 0;
    bool may_lack_a_twin = false; /* only names with a `_` can clash, and searching is slow */
    struct program program;
    for (struct walk walk = folder; next_program(&walk, &program);) {
        struct file copy;
        struct entry first;
        bool can_clash = names_may_be_shared(program.name);
        bool is_twin = (listing_copy_of(program.name, &copy) || (may_lack_a_twin && can_clash)) &&
                       listing_find(folder, program.name, &first) && first.at != program.entry.at;
        const char *problem = is_twin ? NULL : copy_program(folder.volume, &program);
        may_lack_a_twin |= problem && can_clash;
        if ((is_twin || problem) && ++left_out <= MOST_NAMED)
            warn_of(warnings, &program, problem, &first);
    }
    if (left_out > MOST_NAMED)
        print(warnings, "warning: and %u more not listed\n", left_out - MOST_NAMED);
    return left_out;
}
