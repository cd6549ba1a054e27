/* Disks in memory, which can be swapped and whose power can fail, for the store in a folder. */
#pragma once

#include "boards/board.h"

enum { FAKE_DISKS = 3 };

struct fake_disk {
    uint8_t *bytes;
    size_t size;
    bool read_only;
    bool drops_writes; /* and yet reports success */
    bool plugged;      /* clear it with fake_disk_pull */
    /* Unless 0, each sector written and each flush counts it down, and then the power fails. */
    unsigned power_left;
    /* A bit for each write since the last flush, from the latest: whether a cut undoes it. */
    uint64_t undone;
    unsigned reads, writes;
};

extern struct fake_disk fake_disks[FAKE_DISKS];

/* Plugs it in and chooses it, as a boot from it does. */
void fake_disk_boot_from(struct fake_disk *disk);
void fake_disk_pull(struct fake_disk *disk);
