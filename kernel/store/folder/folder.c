/*
 * The store as the folder `programs` of a FAT disk. It takes the place of the flash store. A save
 * fills free clusters, and then points the file's entry at them, so one sector decides between the
 * old text and the new. The kernel wants files whole in memory, so the RAM store holds a copy.
 */
#include "kernel/crc.h"
#include "kernel/parts.h"
#include "kernel/store/folder/directory.h"
#include "kernel/store/folder/names.h"
#include "kernel/store/programs.h"

#include <string.h>

static const char folder_name[] = "programs";
/* The number is the version of its format: a program's name, and a zero byte. */
static const char autorun_file[] = ".tapedeck-autorun-1";

static struct {
    struct volume volume;
    bool found; /* at boot; without that, programs are kept in RAM */
    bool copied;
    uint32_t fingerprint; /* of the folder when it was copied */
    const char *refusal;  /* why the last change failed */
} stick;

/* The other half is left for running. */
static unsigned room_for_copies(void)
{
    return board_pool().size / 2;
}

static bool copy_would_fit(unsigned size)
{
    return (uint64_t)ram_medium.usage().used + size + RAM_FILE_OVERHEAD <= room_for_copies();
}

static bool open_folder(struct walk *folder)
{
    struct entry entry;
    if (!volume_open(&stick.volume) ||
        !directory_find(directory_root(&stick.volume), folder_name, &entry))
        return false;
    *folder = (struct walk){&stick.volume, entry.cluster, 0};
    return entry.slot.attributes & FOLDER && volume_is_cluster(&stick.volume, entry.cluster);
}

/* Gives each program's entry, with the name that the kernel knows it by. */
static bool next_program(struct walk *walk, struct entry *entry)
{
    while (directory_next(walk, entry)) {
        if (entry->slot.attributes & FOLDER)
            continue;
        if (strcmp(entry->name, autorun_file) == 0) {
            memcpy(entry->name, AUTORUN_SETTING, sizeof AUTORUN_SETTING);
            return true;
        }
        if (!(entry->slot.attributes & (HIDDEN | SYSTEM)) && !names_is_litter(entry->name)) {
            names_make_typable(entry->name);
            return true;
        }
    }
    return false;
}

static bool find_program(struct walk walk, const char *name, struct entry *entry)
{
    while (next_program(&walk, entry))
        if (strcmp(entry->name, name) == 0)
            return true;
    return false;
}

/* Changes when any program does, but for a change in place within FAT's two seconds. */
static uint32_t fingerprint(void)
{
    uint32_t sum = 0;
    struct entry entry;
    struct walk walk;
    for (bool exists = open_folder(&walk); exists && next_program(&walk, &entry);) {
        sum = crc32_add(sum, (const uint8_t *)&entry.slot, sizeof entry.slot);
        sum = crc32_add(sum, (const uint8_t *)entry.name, strlen(entry.name));
    }
    return sum;
}

static bool is_copied(const char *name)
{
    struct file file;
    for (struct store_cursor cursor = {0}; ram_medium.next_file(&cursor, &file);)
        if (strcmp(file.name, name) == 0)
            return true;
    return false;
}

/* Returns NULL, or why not. */
static const char *copy_program(const struct entry *entry)
{
    unsigned size = entry->slot.size;
    if (strlen(entry->name) > LONGEST_NAME)
        return "its name is too long";
    if (is_copied(entry->name))
        return "another file is listed by that name";
    if (!copy_would_fit(size))
        return "there is too little memory for it";
    if (size > 0 && !volume_chain_fits(&stick.volume, entry->cluster, size))
        return "it is damaged; have another computer check the stick";
    volume_read_chain(&stick.volume, entry->cluster, store_free_memory().start, size);
    if (stick.volume.failed)
        return "the stick cannot be read";
    ram_medium.save(entry->name, size);
    return NULL;
}

/* While the stick is out, the copies stay. */
static void folder_refresh(struct sink *notes)
{
    uint32_t now = fingerprint();
    if (stick.volume.failed || (stick.copied && now == stick.fingerprint))
        return;
    ram_medium.mount();
    struct entry entry;
    struct walk walk;
    for (bool exists = open_folder(&walk); exists && next_program(&walk, &entry);) {
        const char *problem = copy_program(&entry);
        if (problem && notes)
            print(notes, "%s: warning: not listed, since %s\n", entry.name, problem);
    }
    stick.fingerprint = now;
    stick.copied = !stick.volume.failed;
}

static const char *file_name_of(const char *name)
{
    return strcmp(name, AUTORUN_SETTING) == 0 ? autorun_file : name;
}

static bool folder_admits(const char *name, struct sink *errors)
{
    struct entry entry;
    struct walk folder;
    bool exists = open_folder(&folder);
    bool is_program = exists && find_program(folder, name, &entry);
    const char *objection = is_program ? NULL : names_objection(name);
    if (is_program && !is_copied(name) && !copy_would_fit(entry.slot.size))
        objection = "the stick has a file of that name, which is too large to be listed";
    if (objection)
        print(errors, "%s: error: %s\n", name, objection);
    else if (is_program || !exists || !directory_find(folder, name, &entry))
        return true;
    else if (entry.slot.attributes & (FOLDER | HIDDEN | SYSTEM))
        print(errors, "%s: error: a folder or a hidden file on the stick has that name\n", name);
    else if (names_clash(entry.name, name))
        print(errors, "%s: error: FAT ignores letter case, and the stick has %s\n", name,
              entry.name);
    else
        print(errors, "%s: error: that is FAT's short name for %s\n", name, entry.name);
    return false;
}

static enum store_result refuse(const char *why)
{
    stick.refusal = stick.volume.failed ? "the stick has failed, or was pulled out" : why;
    return STORE_BROKEN;
}

static enum store_result no_room(void)
{
    return volume_sync(&stick.volume) ? STORE_FULL : refuse(NULL);
}

/* With no bytes, removes it. A chain that is damaged may be another file's too, so it is kept. */
static enum store_result replace(const struct entry *old, const uint8_t *bytes, unsigned size)
{
    struct volume *volume = &stick.volume;
    if (old->slot.attributes & READ_ONLY)
        return refuse("the file is marked read-only");
    bool is_sound = volume_chain_fits(volume, old->cluster, old->slot.size);
    uint32_t cluster = 0;
    if (bytes && !volume_write_chain(volume, bytes, size, &cluster))
        return no_room();
    if (bytes)
        directory_change(old, cluster, size);
    if (bytes ? volume->failed : !directory_remove(old))
        return refuse(NULL);
    if (is_sound)
        volume_free_chain(volume, old->cluster);
    volume_sync(volume);
    return STORE_OK;
}

static enum store_result create(struct walk folder, const char *name, const uint8_t *bytes,
                                unsigned size)
{
    struct entry other;
    uint32_t cluster = 0;
    if (directory_find(folder, name, &other))
        return refuse("the name is taken");
    if (!volume_write_chain(&stick.volume, bytes, size, &cluster))
        return no_room();
    if (directory_add(folder, name, cluster, size))
        return stick.volume.failed ? refuse(NULL) : STORE_OK;
    volume_free_chain(&stick.volume, cluster);
    return no_room();
}

static enum store_result make_folder(struct walk *folder)
{
    struct entry other;
    struct walk root = directory_root(&stick.volume);
    if (directory_find(root, folder_name, &other))
        return refuse("'programs' on the stick is not a folder");
    if (!directory_add_folder(root, folder_name))
        return no_room();
    return !stick.volume.failed && open_folder(folder) ? STORE_OK : refuse("the stick is damaged");
}

static enum store_result change_stick(const char *name, const uint8_t *bytes, unsigned size)
{
    struct entry old;
    struct walk folder = {0};
    bool exists = open_folder(&folder);
    if (stick.volume.failed || board_disk_is_read_only())
        return refuse("the stick is read-only");
    if (exists && find_program(folder, name, &old))
        return replace(&old, bytes, size);
    if (!bytes)
        return stick.volume.failed ? refuse(NULL) : STORE_OK;
    enum store_result result = exists ? STORE_OK : make_folder(&folder);
    return result == STORE_OK ? create(folder, file_name_of(name), bytes, size) : result;
}

/* The copies follow a change of our own without being read again. */
static enum store_result change(const char *name, const uint8_t *bytes, unsigned size)
{
    bool was_current = fingerprint() == stick.fingerprint && !stick.volume.failed;
    enum store_result result = change_stick(name, bytes, size);
    if (result != STORE_OK)
        return result;
    stick.fingerprint = fingerprint();
    stick.copied = stick.copied && was_current && !stick.volume.failed;
    return bytes ? ram_medium.save(name, size) : ram_medium.remove(name);
}

static enum store_result folder_save(const char *name, unsigned size)
{
    return copy_would_fit(size) ? change(name, store_free_memory().start, size) : STORE_TOO_LARGE;
}

static enum store_result folder_remove(const char *name)
{
    return change(name, NULL, 0);
}

static void folder_explain(enum store_result failure, struct sink *out)
{
    if (failure == STORE_FULL)
        print(out, "the stick is full");
    else if (failure == STORE_TOO_LARGE)
        print(out, "the programs on the stick have at most %u bytes in all", room_for_copies());
    else
        sink_text(out, stick.refusal);
}

static struct store_usage folder_usage(void)
{
    unsigned used = ram_medium.usage().used;
    unsigned most = room_for_copies() - used;
    uint64_t free = volume_open(&stick.volume) ? volume_free_bytes(&stick.volume, most) : 0;
    return (struct store_usage){used, used + (free < most ? (unsigned)free : most)};
}

static bool folder_next(struct store_cursor *cursor, struct file *file)
{
    return ram_medium.next_file(cursor, file);
}

/* A fault may have spoilt the copies, and whoever was listening has gone. */
static void folder_mount(void)
{
    lasting_report_to(NULL);
    ram_medium.mount();
    stick.copied = false;
}

const struct medium *lasting_medium(void)
{
    static const struct medium medium = {
        .mount = folder_mount,
        .next_file = folder_next,
        .save = folder_save,
        .remove = folder_remove,
        .usage = folder_usage,
        .explain = folder_explain,
        .refresh = folder_refresh,
        .admits = folder_admits,
    };
    return stick.found ? &medium : NULL;
}

void lasting_open(struct sink *out)
{
    stick.found = volume_open(&stick.volume);
    if (!stick.found) {
        print(out, "This was not started from a FAT disk, so programs are kept in RAM.\n");
        return;
    }
    if (board_disk_is_read_only())
        print(out, "The stick is read-only, so nothing can be saved.\n");
    folder_mount();
    folder_refresh(out);
}

void lasting_report_to(void (*report)(void))
{
    stick.volume.still_working = report;
}
