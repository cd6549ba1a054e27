/* FAT's directories, with long names. */
#pragma once

#include "kernel/store/folder/volume.h"

enum {
    READ_ONLY = 0x01,
    HIDDEN = 0x02,
    SYSTEM = 0x04,
    LABEL = 0x08,
    FOLDER = 0x10,
    ARCHIVE = 0x20
};
enum { ALIAS_BASE = 8, ALIAS_SIZE = 11, MOST_NAME_UNITS = 260 };
enum { MOST_NAME_BYTES = 3 * MOST_NAME_UNITS + 1 };

/* The slot that holds a file's facts. Those with its long name come before it. */
struct __attribute__((packed)) main_slot {
    uint8_t alias[ALIAS_SIZE];
    uint8_t attributes, lower_case, created_hundredths;
    uint32_t created;
    uint16_t read_date, cluster_high;
    uint32_t written;
    uint16_t cluster_low;
    uint32_t size;
};

/* A place among a directory's slots. */
struct walk {
    struct volume *volume;
    uint32_t cluster; /* 0 in a root that has a fixed place */
    unsigned index;
};

struct entry {
    struct main_slot slot;
    uint32_t cluster;
    struct walk start; /* at its first slot */
    uint64_t at;       /* of its main slot, on the disk */
    bool has_long_name;
    char alias[3 * ALIAS_SIZE + 2];
    char name[MOST_NAME_BYTES]; /* in UTF-8; the alias, if it has no long name */
};

struct walk directory_root(struct volume *volume);
/* Has no entries, and no room for any. */
struct walk directory_of_nothing(struct volume *volume);
bool directory_next(struct walk *walk, struct entry *entry);
/* Ignores letter case, and looks at aliases too, as every FAT driver does. */
bool directory_find(struct walk walk, const char *name, struct entry *entry);

/* Each of these takes effect with the write of one sector, after a sync of all that came before. */

/* The name has at most LONGEST_NAME bytes of UTF-8. Returns false if there is no room. */
bool directory_add_file(struct walk walk, const char *name, uint8_t attributes,
                        const uint8_t *bytes, unsigned size);
/* Only in the root. */
bool directory_add_folder(struct walk root, const char *name);
void directory_change(const struct entry *entry, uint32_t cluster, unsigned size);
/* Returns false if the file may still be there. */
bool directory_remove(const struct entry *entry);
