/*
 * The firmware's answer to a fault is to stop for good. We work on copies of its descriptor tables,
 * with our own gates for the exceptions, and a task state that gives those a stack of their own.
 */
#include "boards/pc/apic.h"
#include "boards/pc/faults.h"
#include "boards/pc/screen.h"
#include "boards/uefi/uefi.h"

#include <string.h>

enum { GATES = 256, MOST_SEGMENTS = 8192, FAULT_ENTRY_SIZE = 8 };
enum { INTERRUPT_GATE = 0x8E, AVAILABLE_TASK = 0x89 };
/* Firmware takes its vectors from the low end, and keeps the last 16 for the APIC's own use. */
enum { OUR_VECTOR = 0xE4 };

struct descriptor {
    uint64_t low, high;
};

struct __attribute__((packed)) table_pointer {
    uint16_t limit;
    void *base;
};

struct __attribute__((packed)) task_state {
    uint32_t unused_before[9];
    void *interrupt_stacks[7];
    uint32_t unused_after[3];
};

extern uint8_t image_start[], image_end[], stack_guard[], handler_stack_top[], uefi_fault_entries[];

static uint64_t segments[MOST_SEGMENTS];
static struct descriptor gates[GATES];
static struct task_state task;

/* Stack 0 means the one in use. */
static struct descriptor gate(const void *entry, uint64_t stack)
{
    uint64_t offset = (uintptr_t)entry;
    uint64_t code_segment = 0;
    __asm__("mov %%cs, %0" : "=r"(code_segment));
    return (struct descriptor){(offset & 0xFFFF) | code_segment << 16 | stack << 32 |
                                   (uint64_t)INTERRUPT_GATE << 40 | offset >> 16 << 48,
                               offset >> 32};
}

static void load_segments(void)
{
    struct table_pointer table;
    __asm__ volatile("sgdt %0" : "=m"(table));
    unsigned count = smaller((table.limit + 1U) / sizeof *segments, MOST_SEGMENTS - 2);
    memcpy(segments, table.base, count * sizeof *segments);

    task.interrupt_stacks[0] = handler_stack_top;
    uint64_t base = (uintptr_t)&task;
    segments[count] = (sizeof task - 1) | (base & 0xFFFFFF) << 16 | (uint64_t)AVAILABLE_TASK << 40 |
                      base >> 24 << 56;
    segments[count + 1] = base >> 32;
    table = (struct table_pointer){(uint16_t)((count + 2) * sizeof *segments - 1), segments};
    __asm__ volatile("lgdt %0; ltr %w1" : : "m"(table), "r"(count * sizeof *segments) : "memory");
}

static void load_gates(void)
{
    struct table_pointer table;
    __asm__ volatile("sidt %0" : "=m"(table));
    memcpy(gates, table.base, smaller(table.limit + 1U, sizeof gates));
    for (size_t i = 0; i < EXCEPTIONS; i++)
        gates[i] = gate(uefi_fault_entries + i * FAULT_ENTRY_SIZE, 1);
    table = (struct table_pointer){sizeof gates - 1, gates};
    __asm__ volatile("lidt %0" : : "m"(table) : "memory");
}

void cpu_take_faults(void)
{
    interrupts_off();
    load_segments();
    load_gates();
    guard_page(stack_guard);
    interrupts_on();
}

uint8_t cpu_add_interrupt(const void *entry)
{
    gates[OUR_VECTOR] = gate(entry, 0);
    return OUR_VECTOR;
}

/* The image is loaded anywhere, so an address in it is given as tapedeck.elf has it. */
static uintptr_t as_linked(uintptr_t address)
{
    uintptr_t offset = address - (uintptr_t)image_start;
    return offset < (uintptr_t)(image_end - image_start) ? offset : address;
}

__attribute__((used)) void cpu_recover(const struct fault_frame *frame)
{
    unsigned vector = (unsigned)frame->vector;
    uintptr_t touched = fault_take_address();
    bool overflowed = touched - (uintptr_t)stack_guard < PAGE_BYTES;
    uintptr_t address = overflowed ? touched : frame->pushed[fault_has_code(vector)];

    /* The fault may have come inside the firmware or an interrupt, with others held off. */
    if (apic_find())
        apic_write(APIC_END_OF_INTERRUPT, 0);
    firmware->BootServices->RaiseTPL(TPL_HIGH_LEVEL);
    firmware->BootServices->RestoreTPL(TPL_APPLICATION);
    interrupts_on();
    screen_recover();
    kernel_fault(overflowed ? "stack overflow" : fault_name(vector), as_linked(address));
}
