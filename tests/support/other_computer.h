/* Another system's FAT32 driver, for one tiny layout. It shares no code with the store's. */
#pragma once

#include "interp/compiler.h"

enum { OTHER_DISK_SIZE = 40 * 512, OTHER_NAME_SIZE = 27, OTHER_FILE_SIZE = 2048 };
enum { OTHER_MOST_FILES = 16 };

/* The folder `programs`, in its order. Equal folders have equal bytes. */
struct other_folder {
    unsigned count;
    struct other_file {
        char name[OTHER_NAME_SIZE];
        unsigned size;
        uint8_t bytes[OTHER_FILE_SIZE];
    } files[OTHER_MOST_FILES];
};

void other_format(uint8_t *disk);
/* Aborts if a file's chain is wrong, or shares a cluster. */
void other_read(uint8_t *disk, struct other_folder *folder);
/* These two ignore letter case. With too little room, the file is only deleted. */
void other_delete(uint8_t *disk, const char *name);
void other_put(uint8_t *disk, const char *name, const uint8_t *bytes, unsigned size);
