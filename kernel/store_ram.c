/*
 * Files lie end to end at the start of the pool: a size, a name with its NUL, then the bytes. They
 * close up when one is removed, so the free memory is always in one piece.
 */
#include "kernel/store.h"

#include <string.h>

const bool store_is_lasting = false;
static unsigned used;

void store_mount(void)
{
    used = 0;
}

bool store_next(struct store_cursor *cursor, struct file *file)
{
    if (cursor->offset >= used)
        return false;
    const uint8_t *pool = board_pool().start;
    memcpy(&file->size, pool + cursor->offset, sizeof file->size);
    file->name = (const char *)pool + cursor->offset + sizeof file->size;
    file->bytes = (const uint8_t *)file->name + strlen(file->name) + 1;
    cursor->offset = (unsigned)(file->bytes - pool) + file->size;
    return true;
}

struct memory store_free_memory(void)
{
    struct memory pool = board_pool();
    return (struct memory){pool.start + used, pool.size - used};
}

/* Removes the first file of that name, and moves `extra` bytes of free memory down with the rest.
 */
static void cut_out(const char *name, unsigned extra)
{
    struct store_cursor cursor = {0};
    struct file file;
    for (unsigned start = 0; store_next(&cursor, &file); start = cursor.offset) {
        if (strcmp(file.name, name) == 0) {
            uint8_t *pool = board_pool().start;
            memmove(pool + start, pool + cursor.offset, used + extra - cursor.offset);
            used -= cursor.offset - start;
            return;
        }
    }
}

enum store_result store_save(const char *name, unsigned size)
{
    unsigned header = (unsigned)(sizeof size + strlen(name) + 1);
    if (size > store_free_memory().size || header > store_free_memory().size - size)
        return STORE_FULL;
    cut_out(name, size);
    uint8_t *record = store_free_memory().start;
    memmove(record + header, record, size);
    memcpy(record, &size, sizeof size);
    memcpy(record + sizeof size, name, header - sizeof size);
    used += header + size;
    return STORE_OK;
}

enum store_result store_remove(const char *name)
{
    cut_out(name, 0);
    return STORE_OK;
}

struct store_usage store_usage(void)
{
    return (struct store_usage){used, board_pool().size};
}

void store_explain(enum store_result failure, struct sink *out)
{
    (void)failure;
    print(out, PACKED("the store is full"));
}
