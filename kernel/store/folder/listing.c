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

/*
 * Whether its name is our own spelling, and so gives way to a file that really has it. An 8.3 name
 * beyond ASCII is, since its code page is a guess. Release 1.2 could save a file beside one.
 */
static bool is_respelt(const struct program *program)
{
    const struct entry *entry = &program->entry;
    for (const char *c = entry->name; !entry->has_long_name && *c != '\0'; c++)
        if ((uint8_t)*c > '~')
            return true;
    return names_may_be_shared(program->name) && strcmp(program->name, entry->name) != 0;
}

bool listing_find(struct walk folder, const char *name, struct entry *entry)
{
    bool found = false;
    for (struct program program; next_program(&folder, &program);) {
        if (strcmp(program.name, name) != 0 || (found && is_respelt(&program)))
            continue;
        *entry = program.entry;
        found = true;
        if (!is_respelt(&program))
            break;
    }
    return found;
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

struct copying {
    struct walk folder;
    struct sink *warnings;
    twins_found *note_twins;
    unsigned left_out;
    bool may_lack_a_twin; /* its twin may have been left out; searching is slow */
};

static void copy_or_warn(struct copying *all, const struct program *program)
{
    struct file copy;
    struct entry holder;
    bool can_clash = names_may_be_shared(program->name);
    bool is_twin = (listing_copy_of(program->name, &copy) || (all->may_lack_a_twin && can_clash)) &&
                   listing_find(all->folder, program->name, &holder) &&
                   holder.at != program->entry.at;
    const char *problem = is_twin ? NULL : copy_program(all->folder.volume, program);
    all->may_lack_a_twin |= problem && can_clash;
    if (is_twin)
        all->note_twins(program->name, &holder, &program->entry);
    if (!(is_twin || problem) || ++all->left_out > MOST_NAMED)
        return;
    print(all->warnings, "%s: warning: not listed, since ", program->entry.name);
    if (problem)
        print(all->warnings, "%s\n", problem);
    else if (strcmp(holder.name, program->entry.name) == 0)
        print(all->warnings, "another file has that name too; rename one on another computer\n");
    else
        print(all->warnings, "%s stands for '%s'\n", program->name, holder.name);
}

unsigned listing_copy_all(struct walk folder, struct sink *warnings, twins_found *note_twins)
{
    struct copying all = {.folder = folder, .warnings = warnings, .note_twins = note_twins};
    struct program program;
    bool any_respelt = false;
    for (struct walk walk = folder; next_program(&walk, &program);) {
        if (is_respelt(&program))
            any_respelt = true;
        else
            copy_or_warn(&all, &program);
    }
    for (struct walk walk = folder; any_respelt && next_program(&walk, &program);)
        if (is_respelt(&program))
            copy_or_warn(&all, &program);
    if (all.left_out > MOST_NAMED)
        print(warnings, "warning: and %u more not listed\n", all.left_out - MOST_NAMED);
    return all.left_out;
}
