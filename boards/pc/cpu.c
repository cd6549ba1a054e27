/* Protected mode: flat segments, interrupt gates and faults. */
#include "boards/pc/faults.h"
#include "boards/pc/paging.h"

enum { CODE_SEGMENT = 0x08, DATA_SEGMENT = 0x10, MAIN_TASK = 0x18, FAULT_TASK = 0x20 };
enum { DOUBLE_FAULT = 8, VECTOR_ENTRY_SIZE = 8 };
enum { INTERRUPT_GATE = 0x8E, TASK_GATE = 0x85, AVAILABLE_TASK = 0x89 };

#define FLAT_CODE 0x00CF9A000000FFFFULL
#define FLAT_DATA 0x00CF92000000FFFFULL

struct task_state {
    uint32_t unused_before[7];
    uint32_t cr3, eip, eflags, eax, ecx, edx, ebx, esp, ebp, esi, edi;
    uint32_t es, cs, ss, ds, fs, gs;
    uint32_t unused_after[2];
};

struct __attribute__((packed)) table_pointer {
    uint16_t limit;
    const void *base;
};

extern uint8_t stack_guard[], stack_bottom[], pc_vector_entries[];

static uint64_t segments[5];
static uint64_t gates[VECTORS];
static _Alignas(128) struct task_state main_task, fault_task; /* neither may span two pages */
static _Alignas(16) uint8_t fault_stack[256];

static uint64_t task_descriptor(const struct task_state *task)
{
    uint64_t base = (uintptr_t)task;
    return (sizeof *task - 1) | (base & 0xFFFFFF) << 16 | (uint64_t)AVAILABLE_TASK << 40 |
           base >> 24 << 56;
}

static uint64_t gate(uint64_t type, uint64_t selector, uint64_t offset)
{
    return (offset & 0xFFFF) | selector << 16 | type << 40 | offset >> 16 << 48;
}

static void load_segments(void)
{
    segments[CODE_SEGMENT / 8] = FLAT_CODE;
    segments[DATA_SEGMENT / 8] = FLAT_DATA;
    segments[MAIN_TASK / 8] = task_descriptor(&main_task);
    segments[FAULT_TASK / 8] = task_descriptor(&fault_task);
    const struct table_pointer table = {sizeof segments - 1, segments};
    __asm__ volatile(
        "lgdt %0; ljmp %1, $1f; 1: mov %w2, %%ds; mov %w2, %%es; mov %w2, %%ss;"
        "mov %w2, %%fs; mov %w2, %%gs; ltr %w3"
        :
        : "m"(table), "i"(CODE_SEGMENT), "r"(DATA_SEGMENT), "r"(MAIN_TASK)
        : "memory");
}

static void load_gates(uint32_t cr3)
{
    for (unsigned i = 0; i < VECTORS; i++)
        gates[i] = gate(INTERRUPT_GATE, CODE_SEGMENT,
                        (uintptr_t)pc_vector_entries + i * VECTOR_ENTRY_SIZE);

    /* With no stack left a fault becomes a double fault; only a task switch brings a new one. */
    gates[DOUBLE_FAULT] = gate(TASK_GATE, FAULT_TASK, 0);
    fault_task = (struct task_state){
        .cr3 = cr3,
        .eip = (uint32_t)(uintptr_t)cpu_double_fault,
        .esp = (uint32_t)(uintptr_t)(fault_stack + sizeof fault_stack),
        .eflags = 2,
        .cs = CODE_SEGMENT,
        .ds = DATA_SEGMENT,
        .es = DATA_SEGMENT,
        .ss = DATA_SEGMENT,
    };
    const struct table_pointer table = {sizeof gates - 1, gates};
    __asm__ volatile("lidt %0" : : "m"(table) : "memory");
}

void cpu_start(void)
{
    load_segments();
    load_gates(paging_start());
}

static void report_any_overflow(void)
{
    uintptr_t address = fault_take_address();
    if (address - (uintptr_t)stack_guard < PAGE_BYTES)
        pc_unwind("stack overflow", address);
}

void cpu_double_fault(void)
{
    report_any_overflow();
    pc_unwind(fault_name(DOUBLE_FAULT), main_task.eip);
}

void cpu_fault(const struct interrupt_frame *frame)
{
    report_any_overflow();
    pc_unwind(fault_name(frame->vector), frame->pushed[fault_has_code(frame->vector)]);
}
