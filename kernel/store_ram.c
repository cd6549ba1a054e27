/*
 * Files lie end to end at the start of the pool, each as its bytes, its name and a trailer. So an
 * upload is stored where it already is. They close up when one is removed, which keeps the free
 * memory in one piece.
 */
#include "kernel/store.h"

#include <string.h>

struct __attribute__((packed)) trailer {
    unsigned size;
    uint8_t name_size;
};

const bool store_is_lasting = false;
static unsigned used;

void store_mount(void)
{
    used = 0;
}

/* The cursor counts back from the newest file. */
bool store_next(struct store_cursor *cursor, struct file *file)
{
    if (cursor->offset == used)
        return false;
    const uint8_t *end = board_pool().start + used;
    const struct trailer *trailer = (const struct trailer *)(end - cursor->offset) - 1;
    file->size = trailer->size;
    file->name = (const char *)trailer - trailer->name_size;
    file->bytes = (const uint8_t *)file->name - file->size;
    cursor->offset = (unsigned)(end - file->bytes);
    return true;
}

struct memory store_free_memory(void)
{
    struct memory pool = board_pool();
    return (struct memory){pool.start + used, pool.size - used};
}

/* Removes the file of that name, if there is one, among all but the last `kept` bytes. */
static void cut_out(const char *name, unsigned kept)
{
    struct store_cursor cursor = {.offset = kept};
    struct file file;
    for (; store_next(&cursor, &file); kept = cursor.offset) {
        if (strcmp(file.name, name) == 0) {
            unsigned length = cursor.offset - kept;
            memmove((uint8_t *)file.bytes, file.bytes + length, kept);
            used -= length;
            return;
        }
    }
}

enum store_result store_save(const char *name, unsigned size)
{
    struct memory spare = store_free_memory();
    unsigned name_size = (unsigned)strlen(name) + 1;
    unsigned length = size + name_size + (unsigned)sizeof(struct trailer);
    if (size > spare.size || length > spare.size)
        return STORE_FULL;
    char *stored_name = memcpy(spare.start + size, name, name_size);
    *(struct trailer *)(stored_name + name_size) = (struct trailer){size, (uint8_t)name_size};
    used += length;
    cut_out(name, length);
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
