/* Block 0, which names a file. It is read a byte at a time, since a path can fill a kilobyte. */
#pragma once

#include "kernel/store/name.h"

/* Starts zeroed. */
struct header {
    enum { IN_PATH, IN_SIZE, SIZE_KNOWN, SIZE_UNKNOWN } state;
    bool has_path, has_digits;
    unsigned size; /* at most POOL_MAX_SIZE + 1 */
    unsigned name_length;
    char
        name[LONGEST_NAME + 2]; /* without its folders; cut short only when it is too long anyway */
};

/* If the block ends while the state is IN_PATH or IN_SIZE, the sender has cut that short. */
void header_add(struct header *header, uint8_t byte);
