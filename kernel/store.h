/* Where uploaded programs are kept: store_ram.c or store_flash.c, as the board chooses. */
#pragma once

#include "boards/board.h"
#include "kernel/name.h"

enum store_result { STORE_OK, STORE_FULL, STORE_TOO_LARGE, STORE_BROKEN, STORE_TOO_NEW };

struct store_usage {
    unsigned used, capacity;
};

extern const bool store_is_lasting;

void store_mount(void);
/* Walks the files, which last until the next change. Start with a zeroed cursor. */
struct store_cursor {
    unsigned offset, index;
};
bool store_next(struct store_cursor *cursor, struct file *file);

/* The part of the pool that holds no file. Uploads and runs use it from its start. */
struct memory store_free_memory(void);
/* Adds or replaces a file whose bytes start that memory. A failure changes nothing. */
enum store_result store_save(const char *name, unsigned size);
enum store_result store_remove(const char *name);
struct store_usage store_usage(void);
/* Writes the cause of a failure, as part of a sentence. */
void store_explain(enum store_result failure, struct sink *out);
