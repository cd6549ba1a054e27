/* Entries are 32 bits wide, which suits any Pentium, unless the window needs PAE's 64. */
#include "boards/pc/paging.h"

enum { PRESENT = 0x01, WRITABLE = 0x03, SECOND_PAT_ENTRY = 0x08, LARGE = 0x80 };
enum { CR4_LARGE_PAGES = 0x10, CR4_PAE = 0x20, SMALL_PAGES = 1024, GIB_COUNT = 4 };

#define CR0_PAGING 0x80000000U

extern uint8_t stack_guard[];

/* With PAE these are four directories and two tables, end to end. */
static _Alignas(PAGE_BYTES) uint32_t directory[GIB_COUNT * PAGE_BYTES / sizeof(uint32_t)];
static _Alignas(PAGE_BYTES) uint32_t first_pages[2 * SMALL_PAGES];
static _Alignas(32) uint64_t directory_pointers[GIB_COUNT];
static bool with_pae;
static uint32_t root;

static void set_entry(uint32_t *table, unsigned index, uint64_t entry)
{
    if (with_pae)
        table[2 * index + 1] = (uint32_t)(entry >> 32);
    table[with_pae ? 2 * index : index] = (uint32_t)entry;
}

static unsigned large_page_shift(void)
{
    return with_pae ? 21 : 22;
}

void paging_expect(uint64_t last_address)
{
    with_pae = last_address > UINT32_MAX;
}

static void fill_tables(void)
{
    unsigned shift = large_page_shift();
    for (uint32_t i = 0; i < SMALL_PAGES; i++) {
        bool mapped = i > 0 && i != (uintptr_t)stack_guard / PAGE_BYTES;
        set_entry(first_pages, i, mapped ? i * PAGE_BYTES | WRITABLE : 0);
    }
    for (uint32_t i = 0; i <= UINT32_MAX >> shift; i++) {
        bool is_small = i << shift < SMALL_PAGES * PAGE_BYTES;
        uint32_t target = is_small ? (uintptr_t)first_pages + i * PAGE_BYTES : i << shift | LARGE;
        set_entry(directory, i, target | WRITABLE);
    }
    for (uint32_t i = 0; i < GIB_COUNT; i++)
        directory_pointers[i] = ((uintptr_t)directory + i * PAGE_BYTES) | PRESENT;
    root = with_pae ? (uintptr_t)directory_pointers : (uintptr_t)directory;
}

uint32_t paging_start(void)
{
    if (root == 0)
        fill_tables();
    uint32_t cr4 = 0;
    __asm__ volatile("mov %%cr4, %0" : "=r"(cr4));
    cr4 = (cr4 & ~(uint32_t)CR4_PAE) | CR4_LARGE_PAGES | (with_pae ? CR4_PAE : 0);
    __asm__ volatile(
        "mov %0, %%cr3; mov %1, %%cr4; mov %%cr0, %%eax; or %2, %%eax; mov %%eax, %%cr0"
        :
        : "r"(root), "r"(cr4), "i"(CR0_PAGING)
        : "eax", "memory");
    return root;
}

/* Firmware often leaves video memory uncached, where each write waits for the one before. */
static void make_second_pat_entry_combine(void)
{
    enum { HAS_PAT = 1 << 16, PAT_REGISTER = 0x277, WRITE_COMBINING = 0x01 };
    uint32_t low = 1;
    uint32_t high = 0;
    __asm__ volatile("cpuid" : "+a"(low), "=d"(high) : : "ebx", "ecx");
    if (!(high & HAS_PAT))
        return;
    __asm__ volatile("rdmsr" : "=a"(low), "=d"(high) : "c"(PAT_REGISTER));
    low = (low & ~0xFF00U) | WRITE_COMBINING << 8;
    __asm__ volatile("wrmsr" : : "a"(low), "d"(high), "c"(PAT_REGISTER));
}

uint8_t *paging_open_window(uint64_t address, unsigned size)
{
    unsigned shift = large_page_shift();
    uint32_t offset = (uint32_t)address & ((1U << shift) - 1);
    make_second_pat_entry_combine();
    for (uint32_t done = 0; done < offset + size; done += 1U << shift)
        set_entry(directory, (WINDOW_START + done) >> shift,
                  (address - offset + done) | LARGE | SECOND_PAT_ENTRY | WRITABLE);
    paging_start(); /* so that the CPU forgets what it saw there */
    return (uint8_t *)(WINDOW_START + offset);
}
