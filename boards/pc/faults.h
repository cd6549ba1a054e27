/* The x86 exceptions, which are the same in 32-bit and 64-bit mode. */
#pragma once

#include "interp/compiler.h"

enum { EXCEPTIONS = 32 };

static inline const char *fault_name(unsigned vector)
{
    static const char *const names[EXCEPTIONS] = {
        [0] = "divide error",   [2] = "non-maskable interrupt", [3] = "breakpoint",
        [6] = "invalid opcode", [8] = "double fault",           [13] = "general protection fault",
        [14] = "page fault",    [18] = "machine check",
    };
    return names[vector] ? names[vector] : "CPU exception";
}

/* Whether the CPU pushes an error code after the address: for 8, 10 to 14, and 17. */
static inline bool fault_has_code(unsigned vector)
{
    return 0x00027D00U >> vector & 1;
}

/* The address of a page fault that came since the last call, or 0. */
static inline uintptr_t fault_take_address(void)
{
    uintptr_t address = 0;
    __asm__ volatile("mov %%cr2, %0; mov %1, %%cr2" : "=&r"(address) : "r"((uintptr_t)0));
    return address;
}
