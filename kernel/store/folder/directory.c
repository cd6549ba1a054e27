#include "kernel/store/folder/directory.h"

#include "interp/unicode.h"
#include "kernel/crc.h"
#include "kernel/store/folder/code_page.h"
#include "kernel/store/folder/names.h"

#include <string.h>

enum { END = 0x00, DELETED = 0xE5, STANDS_FOR_DELETED = 0x05, MOST_SLOTS = 65536 };
enum { NAME_PART = READ_ONLY | HIDDEN | SYSTEM | LABEL, KIND_BITS = 0x3F, LAST_PART = 0x40 };
enum { PART_UNITS = 13, MOST_PARTS = MOST_NAME_UNITS / PART_UNITS };
enum { LOWER_BASE = 0x08, LOWER_EXTENSION = 0x10, CHECKSUM_AT = 13 };
enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATE_BITS = 10, PLANE = 0x10000 };

union slot {
    struct main_slot main;
    uint8_t bytes[sizeof(struct main_slot)]; /* the first is END, DELETED or a part's number */
};

/* Where a part of a long name has its UTF-16 units. The parts are stored last first. */
static const uint8_t unit_offsets[PART_UNITS] = {1, 3, 5, 7, 9, 14, 16, 18, 20, 22, 24, 28, 30};

struct walk directory_root(struct volume *volume)
{
    return (struct walk){volume, volume->root_cluster, 0};
}

struct walk directory_of_nothing(struct volume *volume)
{
    return (struct walk){volume, 0, MOST_SLOTS};
}

/* Gives the next slot's place on the disk. With none left, returns 0 and stays where it is. */
static uint64_t step(struct walk *walk)
{
    struct volume *volume = walk->volume;
    unsigned offset = walk->index * (unsigned)sizeof(union slot);
    if (volume->failed || walk->index == MOST_SLOTS ||
        (walk->cluster == 0 && offset >= volume->root_size))
        return 0;
    if (walk->cluster != 0 && offset > 0 && offset % volume->cluster_size == 0) {
        uint32_t next = volume_next(volume, walk->cluster);
        if (!volume_is_cluster(volume, next))
            return 0;
        walk->cluster = next;
    }
    walk->index++;
    return walk->cluster == 0
               ? volume->root_start + offset
               : volume_offset(volume, walk->cluster) + offset % volume->cluster_size;
}

static uint8_t checksum(const uint8_t alias[ALIAS_SIZE])
{
    uint8_t sum = 0;
    for (unsigned i = 0; i < ALIAS_SIZE; i++)
        sum = (uint8_t)((sum << 7 | sum >> 1) + alias[i]);
    return sum;
}

static char *spell_part(char *to, const uint8_t *part, unsigned length, bool in_lower_case)
{
    while (length > 0 && part[length - 1] == ' ')
        length--;
    for (unsigned i = 0; i < length; i++)
        to += utf8_encode(code_page_character(part[i], in_lower_case), (uint8_t *)to);
    *to = '\0';
    return to;
}

static void spell_alias(char *to, const struct main_slot *slot)
{
    uint8_t alias[ALIAS_SIZE];
    memcpy(alias, slot->alias, sizeof alias);
    if (alias[0] == STANDS_FOR_DELETED)
        alias[0] = DELETED;
    to = spell_part(to, alias, ALIAS_BASE, slot->lower_case & LOWER_BASE);
    if (spell_part(to + 1, alias + ALIAS_BASE, ALIAS_SIZE - ALIAS_BASE,
                   slot->lower_case & LOWER_EXTENSION) != to + 1)
        *to = '.';
}

static void spell_units(char *to, const uint16_t *units)
{
    for (; *units != 0; units++) {
        uint32_t c = *units;
        if (c >> SURROGATE_BITS == HIGH_SURROGATE >> SURROGATE_BITS &&
            units[1] >> SURROGATE_BITS == LOW_SURROGATE >> SURROGATE_BITS)
            c = PLANE + ((c - HIGH_SURROGATE) << SURROGATE_BITS) + *++units - LOW_SURROGATE;
        to += utf8_encode(unicode_is_scalar(c) ? c : '_', (uint8_t *)to);
    }
    *to = '\0';
}

/* A long name as it is gathered. A power cut or an old system can leave stray parts. */
struct long_name {
    uint16_t units[MOST_NAME_UNITS + 1];
    unsigned number; /* of the part last taken, or 0 if there is no name */
    uint8_t checksum;
    struct walk start;
};

static void take_part(struct long_name *name, const union slot *slot, struct walk place)
{
    unsigned number = slot->bytes[0] & ~(unsigned)LAST_PART;
    if (slot->bytes[0] & LAST_PART)
        *name = (struct long_name){{0}, number + 1, slot->bytes[CHECKSUM_AT], place};
    bool follows = number + 1 == name->number && slot->bytes[CHECKSUM_AT] == name->checksum;
    name->number = follows && number <= MOST_PARTS ? number : 0;
    for (unsigned i = 0; name->number > 0 && i < PART_UNITS; i++)
        memcpy(&name->units[(number - 1) * PART_UNITS + i], slot->bytes + unit_offsets[i], 2);
}

bool directory_next(struct walk *walk, struct entry *entry)
{
    struct long_name name = {.number = 0};
    union slot slot;
    for (;;) {
        entry->start = *walk;
        if ((entry->at = step(walk)) == 0)
            return false;
        volume_read(walk->volume, entry->at, &slot, sizeof slot);
        if (slot.bytes[0] == END)
            return false;
        if (slot.bytes[0] != DELETED && (slot.main.attributes & KIND_BITS) == NAME_PART)
            take_part(&name, &slot, entry->start);
        else if (slot.bytes[0] == DELETED || slot.main.attributes & LABEL)
            name.number = 0;
        else
            break;
    }
    entry->slot = slot.main;
    entry->cluster = slot.main.cluster_low;
    if (walk->volume->entry_bits == 32)
        entry->cluster |= (uint32_t)slot.main.cluster_high << 16;
    spell_alias(entry->alias, &slot.main);
    entry->has_long_name =
        name.number == 1 && name.checksum == checksum(slot.main.alias) && name.units[0] != 0;
    if (entry->has_long_name) {
        spell_units(entry->name, name.units);
        entry->start = name.start;
    } else {
        spell_alias(entry->name, &slot.main);
    }
    return true;
}

bool directory_find(struct walk walk, const char *name, struct entry *entry)
{
    while (directory_next(&walk, entry))
        if (names_clash(entry->name, name) || names_clash(entry->alias, name))
            return true;
    return false;
}

static uint32_t time_stamp(void)
{
    enum { FIRST_YEAR = 1980, YEARS = 128 };
    struct date now = board_date();
    if (now.year < FIRST_YEAR || now.year >= FIRST_YEAR + YEARS)
        now = (struct date){FIRST_YEAR, 1, 1, 0, 0, 0};
    return (uint32_t)(now.year - FIRST_YEAR) << 25 | (uint32_t)now.month << 21 |
           (uint32_t)now.day << 16 | (uint32_t)now.hour << 11 | (uint32_t)now.minute << 5 |
           now.second / 2U;
}

static void set_contents(struct main_slot *slot, uint32_t cluster, unsigned size)
{
    slot->cluster_high = (uint16_t)(cluster >> 16);
    slot->cluster_low = (uint16_t)cluster;
    slot->size = size;
    slot->written = time_stamp();
    slot->read_date = (uint16_t)(slot->written >> 16);
}

static struct main_slot new_slot(uint8_t attributes, uint32_t cluster, unsigned size)
{
    struct main_slot slot = {.attributes = attributes};
    memset(slot.alias, ' ', ALIAS_SIZE);
    set_contents(&slot, cluster, size);
    slot.created = slot.written;
    return slot;
}

static void commit(struct volume *volume, uint64_t at, const void *bytes, unsigned size)
{
    bool was_sound = volume_sync(volume);
    volume_write(volume, at, bytes, size);
    volume->in_doubt |= !volume_sync(volume) && was_sound;
}

/* Nobody is meant to see the alias, so it is a number in hexadecimal that the folder lacks. */
static void choose_alias(struct walk walk, const char *name, struct main_slot *slot)
{
    enum { DIGITS = ALIAS_BASE - 2 };
    struct entry other;
    char alias[sizeof other.alias];
    uint32_t number = crc32_add(0, (const uint8_t *)name, strlen(name));
    memcpy(slot->alias + DIGITS, "~1", 2);
    do {
        for (unsigned i = 0; i < DIGITS; i++)
            slot->alias[i] = (uint8_t) "0123456789ABCDEF"[number >> 4 * i & 0xF];
        number++;
        spell_alias(alias, slot);
    } while (directory_find(walk, alias, &other));
}

static bool grow(const struct walk *walk)
{
    struct volume *volume = walk->volume;
    uint32_t added = 0;
    if (walk->cluster == 0 || walk->index == MOST_SLOTS ||
        !volume_write_chain(volume, NULL, volume->cluster_size, &added) || !volume_sync(volume))
        return false;
    volume_link(volume, walk->cluster, added);
    return true;
}

/* Moves the walk to the first of so many free slots in a row. */
static bool find_room(struct walk *start, unsigned count)
{
    static const uint8_t end = END;
    struct walk walk = *start;
    bool past_end = false;
    for (unsigned found = 0; found < count;) {
        uint64_t at = step(&walk);
        if (at == 0 && (!grow(&walk) || (at = step(&walk)) == 0))
            return false;
        uint8_t first = 0;
        volume_read(walk.volume, at, &first, 1);
        past_end |= first == END;
        if (past_end && first != END)
            volume_write(walk.volume, at, &end, 1);
        found = past_end || first == DELETED ? found + 1 : 0;
        if (found == 0)
            *start = walk;
    }
    /* What lies after a directory's end need not be zeros. */
    uint64_t after = past_end ? step(&walk) : 0;
    if (after != 0)
        volume_write(walk.volume, after, &end, 1);
    return volume_sync(walk.volume);
}

static unsigned encode_name(uint16_t *units, const char *name)
{
    unsigned count = 0;
    for (uint32_t c; (c = names_take(&name)) != 0;) {
        if (c >= PLANE) {
            units[count++] = (uint16_t)(HIGH_SURROGATE + ((c - PLANE) >> SURROGATE_BITS));
            c = LOW_SURROGATE + c % (1U << SURROGATE_BITS);
        }
        units[count++] = (uint16_t)c;
    }
    units[count] = 0;
    return count;
}

static bool add(struct walk walk, const char *name, struct main_slot main)
{
    uint16_t units[MOST_NAME_UNITS];
    memset(units, 0xFF, sizeof units);
    unsigned parts = (encode_name(units, name) + PART_UNITS - 1) / PART_UNITS;
    choose_alias(walk, name, &main);
    if (!find_room(&walk, parts + 1))
        return false;
    for (unsigned number = parts; number > 0; number--) {
        union slot part = {.main.attributes = NAME_PART};
        part.bytes[0] = (uint8_t)(number == parts ? number | LAST_PART : number);
        part.bytes[CHECKSUM_AT] = checksum(main.alias);
        for (unsigned i = 0; i < PART_UNITS; i++)
            memcpy(part.bytes + unit_offsets[i], &units[(number - 1) * PART_UNITS + i], 2);
        volume_write(walk.volume, step(&walk), &part, sizeof part);
    }
    commit(walk.volume, step(&walk), &main, sizeof main);
    return true;
}

bool directory_add_file(struct walk walk, const char *name, uint8_t attributes,
                        const uint8_t *bytes, unsigned size)
{
    uint32_t cluster = 0;
    if (!volume_write_chain(walk.volume, bytes, size, &cluster))
        return false;
    if (add(walk, name, new_slot(attributes, cluster, size)))
        return true;
    volume_free_chain(walk.volume, cluster);
    return false;
}

bool directory_add_folder(struct walk root, const char *name)
{
    struct volume *volume = root.volume;
    uint32_t cluster = 0;
    if (!volume_write_chain(volume, NULL, volume->cluster_size, &cluster) || !volume_sync(volume))
        return false;
    struct main_slot dots[] = {new_slot(FOLDER, cluster, 0), new_slot(FOLDER, 0, 0)};
    dots[0].alias[0] = dots[1].alias[0] = dots[1].alias[1] = '.';
    volume_write(volume, volume_offset(volume, cluster), dots, sizeof dots);
    if (add(root, name, new_slot(FOLDER, cluster, 0)))
        return true;
    volume_free_chain(volume, cluster);
    return false;
}

void directory_change(const struct entry *entry, uint32_t cluster, unsigned size)
{
    struct main_slot slot = entry->slot;
    slot.attributes |= ARCHIVE;
    set_contents(&slot, cluster, size);
    commit(entry->start.volume, entry->at, &slot, sizeof slot);
}

bool directory_remove(const struct entry *entry)
{
    static const uint8_t deleted = DELETED;
    struct walk walk = entry->start;
    commit(walk.volume, entry->at, &deleted, 1);
    bool removed = !walk.volume->failed;
    for (uint64_t at; (at = step(&walk)) != 0 && at != entry->at;)
        volume_write(walk.volume, at, &deleted, 1);
    return removed;
}
