/* The CPU's local interrupt controller, in either of its modes. */
#pragma once

#include "boards/pc/pc.h"

enum apic_register {
    APIC_ID = 0x02,
    APIC_TASK_PRIORITY = 0x08,
    APIC_END_OF_INTERRUPT = 0x0B,
    APIC_SPURIOUS = 0x0F,
    APIC_TIMER = 0x32,
    APIC_LINT0 = 0x35,
};

/* Returns false if there is none, or it is switched off. The others need it to have been true. */
bool apic_find(void);
uint32_t apic_id(void);
void apic_write(enum apic_register number, uint32_t value);
