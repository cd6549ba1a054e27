/* A disk in memory, whose power can fail, for the store in a folder. */
#pragma once

#include "boards/board.h"

extern struct fake_disk {
    uint8_t *bytes;
    size_t size;
    bool read_only, pulled;
    /* Unless 0, each sector written and each flush counts it down, and then the power fails. */
    unsigned power_left;
    /* A bit for each write since the last flush, from the latest: whether a cut undoes it. */
    uint64_t undone;
} fake_disk;
