/*
 * The firmware's page tables may be read-only, and map large pages. So the tables that lead to the
 * page are copied, with each large page on the way split up. All the other tables stay shared.
 */
#include "boards/uefi/uefi.h"

enum { ENTRIES = 512, INDEX_BITS = 9, PAGE_BITS = 12, MOST_LEVELS = 5, CR4_FIVE_LEVELS = 1 << 12 };
enum { PRESENT_AND_WRITABLE = 0x03, LARGE = 0x80, LARGE_PAT = 0x1000 };

#define ADDRESS_BITS 0x000FFFFFFFFFF000UL

static _Alignas(PAGE_BYTES) uint64_t copies[MOST_LEVELS][ENTRIES];

/* Copies the table that `entry` stands for. Level 0 has the smallest pages. */
static void copy_table(unsigned level, uint64_t entry)
{
    for (uint64_t i = 0; i < ENTRIES; i++) {
        if (entry & LARGE)
            copies[level][i] = (entry & ~(uint64_t)(level == 0 ? LARGE | LARGE_PAT : 0)) +
                               (i << (PAGE_BITS + level * INDEX_BITS));
        else
            copies[level][i] = ((const uint64_t *)(entry & ADDRESS_BITS))[i];
    }
}

void guard_page(const void *page)
{
    uint64_t root = 0;
    uint64_t cr4 = 0;
    __asm__ volatile("mov %%cr3, %0; mov %%cr4, %1" : "=r"(root), "=r"(cr4));
    root &= ADDRESS_BITS;
    uint64_t *entry = &root;
    for (unsigned level = cr4 & CR4_FIVE_LEVELS ? MOST_LEVELS : MOST_LEVELS - 1; level-- > 0;) {
        copy_table(level, *entry);
        *entry = (uintptr_t)copies[level] | PRESENT_AND_WRITABLE;
        entry = &copies[level][((uintptr_t)page >> (PAGE_BITS + level * INDEX_BITS)) % ENTRIES];
    }
    *entry = 0;
    __asm__ volatile("mov %0, %%cr3; invlpg (%1)"
                     :
                     : "r"(root & ADDRESS_BITS), "r"(page)
                     : "memory");
}
