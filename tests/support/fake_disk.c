#include "tests/support/fake_disk.h"

#include <stdlib.h>
#include <string.h>

enum { SECTOR = 512, MOST_UNFLUSHED = 64 };

struct fake_disk fake_disks[FAKE_DISKS];

static struct fake_disk *chosen; /* NULL once it has been away */
static struct fake_disk *counted[FAKE_DISKS];
static bool claimed;

/* The latest writes, and what they covered. */
static struct {
    uint64_t offset;
    uint8_t before[SECTOR];
} unflushed[MOST_UNFLUSHED];
static unsigned unflushed_count;

static void choose(struct fake_disk *disk)
{
    chosen = disk;
    claimed = false;
    unflushed_count = 0;
}

void fake_disk_boot_from(struct fake_disk *disk)
{
    disk->plugged = true;
    choose(disk);
}

void fake_disk_pull(struct fake_disk *disk)
{
    disk->plugged = false;
    if (chosen == disk)
        choose(NULL);
}

static bool has_power(void)
{
    if (!chosen || chosen->power_left == 0 || --chosen->power_left > 0)
        return chosen;
    for (unsigned age = 0; age < smaller(unflushed_count, MOST_UNFLUSHED); age++) {
        unsigned i = (unflushed_count - 1 - age) % MOST_UNFLUSHED;
        if (chosen->undone >> age & 1)
            memcpy(chosen->bytes + unflushed[i].offset, unflushed[i].before, SECTOR);
    }
    fake_disk_pull(chosen);
    return false;
}

bool board_disk_read(uint64_t offset, void *bytes, unsigned size)
{
    if (!chosen || offset + size > chosen->size)
        return false;
    chosen->reads++;
    memcpy(bytes, chosen->bytes + offset, size);
    return true;
}

bool board_disk_write(uint64_t offset, const void *bytes, unsigned size)
{
    if (!chosen || chosen->read_only || offset + size > chosen->size)
        return false;
    if (!claimed)
        abort(); /* the firmware's own driver would still have it */
    chosen->writes++;
    if (chosen->drops_writes)
        return true;
    for (unsigned done = 0, part = 0; done < size; done += part, offset += part) {
        if (!has_power())
            return false;
        unsigned i = unflushed_count++ % MOST_UNFLUSHED;
        unflushed[i].offset = offset - offset % SECTOR;
        memcpy(unflushed[i].before, chosen->bytes + unflushed[i].offset, SECTOR);
        part = smaller(size - done, SECTOR - offset % SECTOR);
        memcpy(chosen->bytes + offset, (const uint8_t *)bytes + done, part);
    }
    return true;
}

bool board_disk_flush(void)
{
    bool done = has_power();
    unflushed_count = 0;
    return done;
}

bool board_disk_is_read_only(void)
{
    return chosen && chosen->read_only;
}

bool board_disk_has_stayed(void)
{
    return chosen;
}

unsigned board_disk_count(void)
{
    unsigned count = 0;
    for (unsigned i = 0; i < FAKE_DISKS; i++)
        if (fake_disks[i].plugged)
            counted[count++] = &fake_disks[i];
    return count;
}

void board_disk_choose(unsigned index)
{
    choose(counted[index]);
}

void board_disk_claim(void)
{
    claimed = true;
}

struct date board_date(void)
{
    return (struct date){2026, 3, 14, 15, 9, 26};
}
