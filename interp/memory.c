#include "interp/memory.h"

#include <string.h>

struct memory memory_take(struct memory *memory, size_t size)
{
    struct memory taken = {memory->start, smaller((unsigned)size, memory->size)};
    memory->start += taken.size;
    memory->size -= taken.size;
    return taken;
}

void *memory_take_zeroed(struct memory *memory, size_t size)
{
    memory_take(memory, -(uintptr_t)memory->start % _Alignof(uint64_t));
    struct memory taken = memory_take(memory, size);
    return taken.size == size ? memset(taken.start, 0, size) : NULL;
}
