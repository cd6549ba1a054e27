#include "tests/support/other_computer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The boot sector, the summary and one table come first, so a cluster is the sector after its
 * number. */
enum {
    SECTOR = 512,
    SECTORS = OTHER_DISK_SIZE / SECTOR,
    TABLE = 2 * SECTOR,
    CLUSTERS = SECTORS - 1
};
enum { ROOT = 2, FOLDER = 3, END_OF_CHAIN = 0x0FFFFFFF };
enum { SLOT = 32, SLOTS = SECTOR / SLOT, DELETED = 0xE5, LONG_NAME = 0x0F, LAST_PART = 0x40 };
enum { ATTRIBUTES = 11, CHECKSUM = 13, TIME = 22, CLUSTER = 26, SIZE = 28, PART_LETTERS = 13 };

static const uint8_t letter_offsets[PART_LETTERS] = {1, 3, 5, 7, 9, 14, 16, 18, 20, 22, 24, 28, 30};

static uint32_t get(const uint8_t *bytes, size_t offset)
{
    uint32_t word = 0;
    memcpy(&word, bytes + offset, sizeof word);
    return word;
}

static void set(uint8_t *bytes, size_t offset, uint32_t word)
{
    memcpy(bytes + offset, &word, sizeof word);
}

static uint32_t next_of(const uint8_t *disk, size_t cluster)
{
    return get(disk, TABLE + 4 * cluster);
}

static void set_next(uint8_t *disk, size_t cluster, uint32_t next)
{
    set(disk, TABLE + 4 * cluster, next);
}

static uint8_t *data_of(uint8_t *disk, size_t cluster)
{
    return disk + (cluster + 1) * SECTOR;
}

void other_format(uint8_t *disk)
{
    static const uint8_t boot[] = {
        [12] = SECTOR >> 8, 1, 2, 0, 1, [32] = SECTORS, [36] = 1, [44] = ROOT, [48] = 1};
    static const uint8_t folder[SLOT] = {
        'P', 'R', 'O', 'G', 'R', 'A', 'M', 'S', ' ', ' ', ' ', 0x10, [CLUSTER] = FOLDER};
    memset(disk, 0, OTHER_DISK_SIZE);
    memcpy(disk, boot, sizeof boot);
    set(disk, SECTOR + 484, 0x61417272);
    set(disk, SECTOR + 492, CLUSTERS - 3); /* so that the search for room soon goes round */
    for (unsigned cluster = 0; cluster <= FOLDER; cluster++)
        set_next(disk, cluster, END_OF_CHAIN);
    memcpy(data_of(disk, ROOT), folder, sizeof folder);
}

/* NULL past the folder's last cluster. */
static uint8_t *slot_at(uint8_t *disk, size_t index)
{
    uint32_t cluster = FOLDER;
    for (; index >= SLOTS && cluster < CLUSTERS; index -= SLOTS)
        cluster = next_of(disk, cluster);
    return cluster < CLUSTERS ? data_of(disk, cluster) + index * SLOT : NULL;
}

/* Returns the main slot of the next file, and moves the index past it. Every file has a long name.
 */
static uint8_t *next_file(uint8_t *disk, unsigned *index, char name[OTHER_NAME_SIZE])
{
    for (uint8_t *slot; (slot = slot_at(disk, (*index)++)) != NULL && slot[0] != 0;) {
        if (slot[0] == DELETED)
            continue;
        if (slot[ATTRIBUTES] != LONG_NAME)
            return slot;
        if (slot[0] & LAST_PART)
            memset(name, 0, OTHER_NAME_SIZE);
        size_t start = ((slot[0] & ~(unsigned)LAST_PART) - 1) * (size_t)PART_LETTERS;
        for (size_t i = 0; i < PART_LETTERS && slot[letter_offsets[i] + 1] == 0; i++)
            name[start + i] = (char)slot[letter_offsets[i]];
    }
    return NULL;
}

static uint32_t first_cluster(const uint8_t *slot)
{
    return get(slot, CLUSTER) & UINT16_MAX;
}

void other_read(uint8_t *disk, struct other_folder *folder)
{
    bool used[CLUSTERS] = {true, true};
    for (uint32_t start = ROOT; start <= FOLDER; start++)
        for (uint32_t cluster = start; cluster < CLUSTERS; cluster = next_of(disk, cluster))
            used[cluster] = true;
    memset(folder, 0, sizeof *folder);
    char name[OTHER_NAME_SIZE];
    unsigned index = 0;
    for (const uint8_t *slot; (slot = next_file(disk, &index, name)) != NULL;) {
        struct other_file *file = &folder->files[folder->count++];
        memcpy(file->name, name, sizeof name);
        file->size = get(slot, SIZE);
        uint32_t cluster = first_cluster(slot);
        for (unsigned done = 0; done < file->size; done += SECTOR) {
            if (cluster >= CLUSTERS || used[cluster])
                abort();
            used[cluster] = true;
            memcpy(file->bytes + done, data_of(disk, cluster), smaller(file->size - done, SECTOR));
            cluster = next_of(disk, cluster);
        }
        if (cluster != (file->size > 0 ? END_OF_CHAIN : 0))
            abort();
    }
}

void other_delete(uint8_t *disk, const char *name)
{
    char found[OTHER_NAME_SIZE];
    unsigned start = 0;
    unsigned index = 0;
    for (const uint8_t *slot; (slot = next_file(disk, &index, found)) != NULL; start = index) {
        if (strcasecmp(found, name) != 0)
            continue;
        for (uint32_t cluster = first_cluster(slot), next = 0; cluster > 0 && cluster < CLUSTERS;
             cluster = next) {
            next = next_of(disk, cluster);
            set_next(disk, cluster, 0);
        }
        while (start < index)
            *slot_at(disk, start++) = DELETED;
    }
}

/* Returns the first cluster; 0 if there are too few. */
static uint32_t write_chain(uint8_t *disk, const uint8_t *bytes, unsigned size)
{
    uint32_t clusters[OTHER_FILE_SIZE / SECTOR + 1] = {0};
    unsigned count = 0;
    for (uint32_t cluster = ROOT; cluster < CLUSTERS && count * SECTOR < size; cluster++)
        if (next_of(disk, cluster) == 0)
            clusters[count++] = cluster;
    if (count * SECTOR < size)
        return 0;
    for (unsigned i = 0, done = 0; i < count; i++, done += SECTOR) {
        memcpy(data_of(disk, clusters[i]), bytes + done, smaller(size - done, SECTOR));
        set_next(disk, clusters[i], i + 1 < count ? clusters[i + 1] : END_OF_CHAIN);
    }
    return clusters[0];
}

/* Gives the index of the first of so many unused slots in a row, which must be in the first
 * cluster. */
static bool find_slots(uint8_t *disk, unsigned count, unsigned *first)
{
    unsigned run = 0;
    for (unsigned index = 0; index < SLOTS - 1; index++) {
        uint8_t *slot = slot_at(disk, index);
        if (slot[0] == 0)
            slot[SLOT] = 0;
        run = slot[0] == 0 || slot[0] == DELETED ? run + 1 : 0;
        *first = index + 1 - run;
        if (run == count)
            return true;
    }
    return false;
}

void other_put(uint8_t *disk, const char *name, const uint8_t *bytes, unsigned size)
{
    static uint16_t serial;
    other_delete(disk, name);
    unsigned length = (unsigned)strlen(name);
    unsigned parts = (length + PART_LETTERS - 1) / PART_LETTERS;
    unsigned index = 0;
    uint32_t cluster = 0;
    if (!find_slots(disk, parts + 1, &index) ||
        (size > 0 && (cluster = write_chain(disk, bytes, size)) == 0))
        return;

    uint8_t main[SLOT] = {0};
    snprintf((char *)main, sizeof main, "OTHER%02u    ", index);
    set(main, TIME, ++serial);
    set(main, CLUSTER, cluster);
    set(main, SIZE, size);
    uint8_t sum = 0;
    for (unsigned i = 0; i < ATTRIBUTES; i++)
        sum = (uint8_t)((sum & 1) * 0x80 + (sum >> 1) + main[i]);
    for (unsigned part = parts; part > 0; part--) {
        uint8_t *slot = memset(slot_at(disk, index++), 0, SLOT);
        slot[0] = (uint8_t)(part == parts ? part | LAST_PART : part);
        slot[ATTRIBUTES] = LONG_NAME;
        slot[CHECKSUM] = sum;
        for (unsigned i = 0, at = (part - 1) * PART_LETTERS; i < PART_LETTERS && at < length; i++)
            slot[letter_offsets[i]] = (uint8_t)name[at++];
    }
    memcpy(slot_at(disk, index), main, SLOT);
}
