#include "kernel/store/folder/volume.h"

#include "kernel/crc.h"

#include <string.h>

enum { FIRST_CLUSTER = 2, FREE = 0, MOST_FAT12_CLUSTERS = 4084 };
enum { ONE_ACTIVE_TABLE = 0x80, ACTIVE_TABLE = 0x0F, MOUNTED = 0x01, REPORT_MS = 500 };
enum { SLOT_SIZE = 32, LARGEST_SECTOR = 4096 };

#define NOWHERE       UINT64_MAX
#define SUMMARY_MAGIC 0x61417272U
#define UNKNOWN       UINT32_MAX

struct __attribute__((packed)) boot_sector {
    uint8_t jump[3], maker[8];
    uint16_t sector_size;
    uint8_t cluster_sectors;
    uint16_t reserved_sectors;
    uint8_t tables;
    uint16_t root_slots, small_total;
    uint8_t medium;
    uint16_t small_table_sectors;
    uint8_t geometry[8];
    uint32_t total;
    /* Only in FAT32. */
    uint32_t table_sectors;
    uint16_t flags, version;
    uint32_t root_cluster;
    uint16_t summary_sector;
};

/* In the boot sector, after the layout. */
struct __attribute__((packed)) volume_details {
    uint8_t drive, state, version;
    uint32_t serial;
    uint8_t label[11];
};

enum { DETAILS_AT = 36, FAT32_DETAILS_AT = 64 };

/* Near the end of FAT32's summary sector. Both numbers are only hints. */
struct summary {
    uint32_t magic, free_count, search_from;
};

enum { SUMMARY_AT = 484 };

static void report_progress(struct volume *volume)
{
    if (volume->still_working && board_milliseconds() - volume->reported_ms >= REPORT_MS) {
        volume->still_working();
        volume->reported_ms = board_milliseconds();
    }
}

static void read_disk(struct volume *volume, uint64_t offset, void *bytes, unsigned size)
{
    report_progress(volume);
    volume->failed = volume->failed || !board_disk_read(offset, bytes, size);
    if (volume->failed)
        memset(bytes, 0, size);
}

void volume_read(struct volume *volume, uint64_t offset, void *bytes, unsigned size)
{
    uint64_t start = offset - offset % SECTOR;
    if (start != volume->sector_start)
        read_disk(volume, start, volume->sector, SECTOR);
    volume->sector_start = start;
    memcpy(bytes, volume->sector + offset % SECTOR, size);
}

void volume_write(struct volume *volume, uint64_t offset, const void *bytes, unsigned size)
{
    report_progress(volume);
    volume->sector_start = NOWHERE;
    volume->failed = volume->failed || !board_disk_write(offset, bytes, size);
}

static bool is_power_of_two(unsigned number)
{
    return number != 0 && (number & (number - 1)) == 0;
}

/* All ones: the end of a chain. The eight values below it are reserved, or mean the same. */
static uint32_t end_mark(const struct volume *volume)
{
    return (1U << smaller(volume->entry_bits, 28)) - 1;
}

static bool lay_out(struct volume *volume, const struct boot_sector *boot)
{
    uint64_t sector = boot->sector_size;
    if (!is_power_of_two(boot->sector_size) || sector < SECTOR || sector > LARGEST_SECTOR ||
        !is_power_of_two(boot->cluster_sectors) || boot->reserved_sectors == 0 || boot->tables == 0)
        return false;
    bool is_fat32 = boot->small_table_sectors == 0;
    volume->cluster_size = (unsigned)sector * boot->cluster_sectors;
    volume->table_copies = boot->tables;
    volume->table_start = boot->reserved_sectors * sector;
    volume->table_size = (is_fat32 ? boot->table_sectors : boot->small_table_sectors) * sector;
    volume->root_start = volume->table_start + boot->tables * volume->table_size;
    volume->root_size = boot->root_slots * (unsigned)SLOT_SIZE;
    volume->data_start = volume->root_start + (volume->root_size + sector - 1) / sector * sector;

    uint64_t end = (boot->small_total != 0 ? boot->small_total : boot->total) * sector;
    if (end <= volume->data_start)
        return false;
    uint64_t clusters = (end - volume->data_start) / volume->cluster_size;
    volume->entry_bits = is_fat32 ? 32 : clusters > MOST_FAT12_CLUSTERS ? 16 : 12;
    if (clusters + FIRST_CLUSTER > volume->table_size * 8 / volume->entry_bits ||
        clusters + FIRST_CLUSTER > end_mark(volume) - 8)
        return false;
    volume->cluster_limit = (uint32_t)clusters + FIRST_CLUSTER;
    if (!is_fat32)
        return volume->root_size > 0;

    volume->root_cluster = boot->root_cluster;
    if (boot->summary_sector > 0 && boot->summary_sector < boot->reserved_sectors)
        volume->summary_start = boot->summary_sector * sector + SUMMARY_AT;
    unsigned active = boot->flags & ONE_ACTIVE_TABLE ? boot->flags & ACTIVE_TABLE : 0;
    volume->table_start += active * volume->table_size;
    if (boot->flags & ONE_ACTIVE_TABLE)
        volume->table_copies = 1;
    return boot->version == 0 && active < boot->tables &&
           volume_is_cluster(volume, volume->root_cluster);
}

static void read_details(struct volume *volume)
{
    union {
        struct boot_sector boot;
        uint8_t bytes[SECTOR];
    } sector;
    volume_read(volume, 0, &sector, sizeof sector);
    struct volume_details *details =
        (void *)(sector.bytes + (volume->entry_bits == 32 ? FAT32_DETAILS_AT : DETAILS_AT));
    volume->flagged_as_mounted = details->state & MOUNTED;
    *details = (struct volume_details){.serial = details->serial};
    memset(sector.boot.maker, 0, sizeof sector.boot.maker);
    volume->signature = crc32_add(0, &sector, sizeof sector);
}

bool volume_open(struct volume *volume)
{
    volume->failed = volume->in_doubt = false;
    volume->window_start = volume->sector_start = NOWHERE;
    volume->summary_start = volume->search_from = volume->root_cluster = volume->dirty_to = 0;
    struct boot_sector boot;
    volume_read(volume, 0, &boot, sizeof boot);
    volume->failed = !lay_out(volume, &boot);
    read_details(volume);
    return !volume->failed;
}

/* Some systems say so in the boot sector. Others clear the top bit of the table's second entry. */
bool volume_is_in_use(struct volume *volume)
{
    bool is_clean = volume->entry_bits == 12 || volume_next(volume, 1) > end_mark(volume) / 2;
    return !volume->failed && (volume->flagged_as_mounted || !is_clean);
}

static struct summary read_summary(struct volume *volume)
{
    struct summary summary = {0};
    if (volume->summary_start != 0)
        volume_read(volume, volume->summary_start, &summary, sizeof summary);
    return summary;
}

/*
 * A count of "unknown" stays true wherever the power fails. The hint moves only after a long
 * search, so that most saves need not write this sector, and reuse the clusters that others freed.
 */
static void update_summary(struct volume *volume)
{
    enum { NEAR = TABLE_WINDOW / sizeof(uint32_t) };
    struct summary old = read_summary(volume);
    struct summary new = {old.magic, UNKNOWN, old.search_from};
    if (volume->search_from != 0 && (!volume_is_cluster(volume, old.search_from) ||
                                     volume->search_from - old.search_from > NEAR))
        new.search_from = volume->search_from;
    if (old.magic == SUMMARY_MAGIC && memcmp(&old, &new, sizeof new) != 0)
        volume_write(volume, volume->summary_start, &new, sizeof new);
    volume->summary_start = 0;
}

static void write_window(struct volume *volume)
{
    if (volume->dirty_to == 0)
        return;
    update_summary(volume);
    for (unsigned i = 0; i < volume->table_copies; i++)
        volume_write(volume,
                     volume->table_start + i * volume->table_size + volume->window_start +
                         volume->dirty_from,
                     volume->window + volume->dirty_from, volume->dirty_to - volume->dirty_from);
    volume->dirty_to = 0;
}

bool volume_sync(struct volume *volume)
{
    write_window(volume);
    volume->failed = volume->failed || !board_disk_flush();
    return !volume->failed;
}

bool volume_is_cluster(const struct volume *volume, uint32_t number)
{
    return number >= FIRST_CLUSTER && number < volume->cluster_limit;
}

uint64_t volume_offset(const struct volume *volume, uint32_t cluster)
{
    return volume->data_start + (uint64_t)(cluster - FIRST_CLUSTER) * volume->cluster_size;
}

/* Where a cluster's entry lies in the window, and the bytes there. */
struct table_entry {
    unsigned at, size, shift;
    uint32_t word;
};

static struct table_entry find_entry(struct volume *volume, uint32_t cluster)
{
    uint64_t bit = (uint64_t)cluster * volume->entry_bits;
    struct table_entry entry = {bit / 8 % TABLE_WINDOW, (volume->entry_bits + 7) / 8, bit % 8, 0};
    uint64_t start = bit / 8 - entry.at;
    if (start != volume->window_start) {
        uint64_t rest = volume->table_size - start;
        write_window(volume);
        read_disk(volume, volume->table_start + start, volume->window,
                  rest < TABLE_WINDOW ? (unsigned)rest : TABLE_WINDOW);
        volume->window_start = start;
    }
    memcpy(&entry.word, volume->window + entry.at, entry.size);
    return entry;
}

uint32_t volume_next(struct volume *volume, uint32_t cluster)
{
    struct table_entry entry = find_entry(volume, cluster);
    return entry.word >> entry.shift & end_mark(volume);
}

void volume_link(struct volume *volume, uint32_t cluster, uint32_t next)
{
    struct table_entry entry = find_entry(volume, cluster);
    entry.word = (entry.word & ~(end_mark(volume) << entry.shift)) | next << entry.shift;
    memcpy(volume->window + entry.at, &entry.word, entry.size);
    volume->dirty_from = volume->dirty_to == 0 ? entry.at : smaller(volume->dirty_from, entry.at);
    if (volume->dirty_to < entry.at + entry.size)
        volume->dirty_to = entry.at + entry.size;
}

/* It goes once round the table. */
struct search {
    uint32_t cluster, left;
};

/* Returns FREE, which is no cluster, if there are no more. */
static uint32_t next_free(struct volume *volume, struct search *search)
{
    while (search->left > 0 && !volume->failed) {
        uint32_t cluster = search->cluster++;
        search->left--;
        if (search->cluster == volume->cluster_limit)
            search->cluster = FIRST_CLUSTER;
        if (volume_next(volume, cluster) == FREE && !volume->failed)
            return cluster;
    }
    return FREE;
}

/* A large table takes thousands of reads, so the first search starts at FAT32's hint, and the
 * later ones where that found room. */
static struct search start_search(struct volume *volume)
{
    struct search search = {volume->search_from, volume->cluster_limit - FIRST_CLUSTER};
    if (search.cluster != 0)
        return search;
    struct summary summary = read_summary(volume);
    bool has_hint =
        summary.magic == SUMMARY_MAGIC && volume_is_cluster(volume, summary.search_from);
    search.cluster = has_hint ? summary.search_from : FIRST_CLUSTER;
    volume->search_from = next_free(volume, &search);
    return (struct search){volume->search_from, volume->search_from != FREE ? search.left + 1 : 0};
}

uint64_t volume_free_bytes(struct volume *volume, uint64_t enough)
{
    uint64_t bytes = 0;
    struct search search = start_search(volume);
    while (bytes < enough && next_free(volume, &search) != FREE)
        bytes += volume->cluster_size;
    return bytes;
}

bool volume_chain_fits(struct volume *volume, uint32_t first, unsigned size)
{
    if (size == 0)
        return first == FREE;
    for (; size > 0 && volume_is_cluster(volume, first); first = volume_next(volume, first))
        size -= smaller(size, volume->cluster_size);
    return size == 0 && first > end_mark(volume) - 8;
}

void volume_read_chain(struct volume *volume, uint32_t first, uint8_t *bytes, unsigned size)
{
    for (; size > 0 && volume_is_cluster(volume, first); first = volume_next(volume, first)) {
        unsigned part = smaller(size, volume->cluster_size);
        read_disk(volume, volume_offset(volume, first), bytes, part);
        bytes += part;
        size -= part;
    }
}

bool volume_chain_holds(struct volume *volume, uint32_t first, const uint8_t *bytes, unsigned size)
{
    uint8_t piece[LARGEST_SECTOR];
    for (; size > 0 && volume_is_cluster(volume, first); first = volume_next(volume, first)) {
        for (unsigned done = 0; done < volume->cluster_size && size > 0; done += sizeof piece) {
            unsigned part = smaller(smaller(size, volume->cluster_size), sizeof piece);
            read_disk(volume, volume_offset(volume, first) + done, piece, part);
            if (memcmp(piece, bytes, part) != 0)
                return false;
            bytes += part;
            size -= part;
        }
    }
    return !volume->failed;
}

void volume_free_chain(struct volume *volume, uint32_t first)
{
    while (volume_is_cluster(volume, first)) {
        uint32_t next = volume_next(volume, first);
        volume_link(volume, first, FREE);
        first = next;
    }
}

static void write_zeros(struct volume *volume, uint64_t offset, unsigned size)
{
    static const uint8_t zeros[LARGEST_SECTOR];
    for (unsigned done = 0; done < size; done += LARGEST_SECTOR)
        volume_write(volume, offset + done, zeros, smaller(size - done, LARGEST_SECTOR));
}

bool volume_write_chain(struct volume *volume, const uint8_t *bytes, unsigned size, uint32_t *first)
{
    *first = FREE;
    if (size == 0)
        return true;
    if (volume_free_bytes(volume, size) < size)
        return false;
    struct search search = start_search(volume);
    uint32_t previous = FREE;
    for (unsigned done = 0; done < size;) {
        uint32_t cluster = next_free(volume, &search);
        if (cluster == FREE)
            return false;
        unsigned part = smaller(size - done, volume->cluster_size);
        if (bytes)
            volume_write(volume, volume_offset(volume, cluster), bytes + done, part);
        else
            write_zeros(volume, volume_offset(volume, cluster), part);
        if (done == 0)
            *first = cluster;
        else
            volume_link(volume, previous, cluster);
        volume_link(volume, cluster, end_mark(volume));
        previous = cluster;
        done += part;
    }
    return true;
}
