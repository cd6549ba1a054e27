#include "boards/pc/apic.h"

#include <cpuid.h>

enum { BASE_MSR = 0x1B, X2APIC_MODE = 1 << 10, ENABLED = 1 << 11, FIRST_X2APIC_MSR = 0x800 };
enum { HAS_APIC = 1 << 9, FIRST_FAMILY_WITH_THE_MSR = 6, WORDS_APART = 4 };

/* NULL in x2APIC mode, where they are model-specific registers. */
static volatile uint32_t *registers;

static uint64_t msr_read(uint32_t number)
{
    uint32_t low = 0;
    uint32_t high = 0;
    __asm__ volatile("rdmsr" : "=a"(low), "=d"(high) : "c"(number));
    return (uint64_t)high << 32 | low;
}

bool apic_find(void)
{
    unsigned version = 0;
    unsigned ignored = 0;
    unsigned features = 0;
    __get_cpuid(1, &version, &ignored, &ignored, &features);
    if (!(features & HAS_APIC) || (version >> 8 & 0xF) < FIRST_FAMILY_WITH_THE_MSR)
        return false;
    uint64_t base = msr_read(BASE_MSR);
    registers = base & X2APIC_MODE ? NULL : (volatile uint32_t *)(uintptr_t)(base >> 12 << 12);
    return base & ENABLED && base == (uintptr_t)base;
}

uint32_t apic_id(void)
{
    return registers ? registers[APIC_ID * WORDS_APART] >> 24
                     : (uint32_t)msr_read(FIRST_X2APIC_MSR + APIC_ID);
}

void apic_write(enum apic_register number, uint32_t value)
{
    if (registers)
        registers[number * WORDS_APART] = value;
    else
        __asm__ volatile("wrmsr" : : "a"(value), "d"(0), "c"(FIRST_X2APIC_MSR + number));
}
