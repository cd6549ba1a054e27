#include "boards/cortex-m/registers.h"

NOINLINE void register_change(uint32_t address, uint32_t mask, uint32_t bits)
{
    register_write(address, (register_read(address) & ~mask) | bits);
}

bool register_wait(uint32_t address, uint32_t mask, uint32_t bits)
{
    for (unsigned tries = 100000; tries > 0; tries--)
        if ((register_read(address) & mask) == bits)
            return true;
    return false;
}
