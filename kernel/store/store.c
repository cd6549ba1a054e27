#include "kernel/store/store.h"

#include "kernel/parts.h"

bool store_is_lasting(void)
{
    return flash_medium() != NULL;
}

INLINE const struct medium *medium(void)
{
    return store_is_lasting() ? flash_medium() : &ram_medium;
}

void store_mount(void)
{
    medium()->mount();
}

bool store_next(struct store_cursor *cursor, struct file *file)
{
    return medium()->next_file(cursor, file);
}

struct memory store_free_memory(void)
{
    struct memory pool = board_pool();
    unsigned taken = ram_medium.usage().used;
    return (struct memory){pool.start + taken, pool.size - taken};
}

enum store_result store_save(const char *name, unsigned size)
{
    return medium()->save(name, size);
}

enum store_result store_remove(const char *name)
{
    return medium()->remove(name);
}

struct store_usage store_usage(void)
{
    return medium()->usage();
}

void store_explain(enum store_result failure, struct sink *out)
{
    if (failure == STORE_FULL || !store_is_lasting())
        print(out, MESSAGE("the store is full"));
    else if (failure == STORE_TOO_LARGE)
        print(out, "a file has at most %u bytes", smaller(board_pool().size, LARGEST_FLASH_FILE));
    else if (failure == STORE_BROKEN)
        print(out, "the flash failed");
    else
        print(out, "the store was written by newer firmware");
}
