#include "tests/support/fake_disk.h"

#include <string.h>

enum { SECTOR = 512, MOST_UNFLUSHED = 64 };

struct fake_disk fake_disk;

/* The latest writes, and what they covered. */
static struct {
    uint64_t offset;
    uint8_t before[SECTOR];
} unflushed[MOST_UNFLUSHED];
static unsigned unflushed_count;

static bool has_power(void)
{
    if (fake_disk.pulled || fake_disk.power_left == 0 || --fake_disk.power_left > 0)
        return !fake_disk.pulled;
    for (unsigned age = 0; age < smaller(unflushed_count, MOST_UNFLUSHED); age++) {
        unsigned i = (unflushed_count - 1 - age) % MOST_UNFLUSHED;
        if (fake_disk.undone >> age & 1)
            memcpy(fake_disk.bytes + unflushed[i].offset, unflushed[i].before, SECTOR);
    }
    unflushed_count = 0;
    fake_disk.pulled = true;
    return false;
}

bool board_disk_read(uint64_t offset, void *bytes, unsigned size)
{
    if (fake_disk.pulled || offset + size > fake_disk.size)
        return false;
    memcpy(bytes, fake_disk.bytes + offset, size);
    return true;
}

bool board_disk_write(uint64_t offset, const void *bytes, unsigned size)
{
    if (fake_disk.read_only || offset + size > fake_disk.size)
        return false;
    for (unsigned done = 0, part = 0; done < size; done += part, offset += part) {
        if (!has_power())
            return false;
        unsigned i = unflushed_count++ % MOST_UNFLUSHED;
        unflushed[i].offset = offset - offset % SECTOR;
        memcpy(unflushed[i].before, fake_disk.bytes + unflushed[i].offset, SECTOR);
        part = smaller(size - done, SECTOR - offset % SECTOR);
        memcpy(fake_disk.bytes + offset, (const uint8_t *)bytes + done, part);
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
    return fake_disk.read_only;
}

struct date board_date(void)
{
    return (struct date){2026, 3, 14, 15, 9, 26};
}
