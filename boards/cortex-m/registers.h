/* Access to memory-mapped registers. Host tests replace these two calls with a fake chip. */
#pragma once

#include "interp/compiler.h"

#ifdef FAKE_REGISTERS
uint32_t register_read(uint32_t address);
void register_write(uint32_t address, uint32_t value);
#else
INLINE uint32_t register_read(uint32_t address)
{
    return *(volatile uint32_t *)(uintptr_t)address;
}

INLINE void register_write(uint32_t address, uint32_t value)
{
    *(volatile uint32_t *)(uintptr_t)address = value;
}
#endif

void register_change(uint32_t address, uint32_t mask, uint32_t bits);
/* Gives up after at least 25 ms at 16 MHz, which is ten times what a crystal needs to start. */
bool register_wait(uint32_t address, uint32_t mask, uint32_t bits);
