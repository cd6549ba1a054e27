/* What the parts of the UEFI port need of each other. It never leaves boot services. */
#pragma once

#include "boards/pc/framebuffer.h"

#include <efi.h>

enum { PAGE_BYTES = 4096 };

extern EFI_SYSTEM_TABLE *firmware;

/* NULL if the handle has no such protocol. */
void *firmware_protocol(EFI_HANDLE handle, EFI_GUID *protocol);
/* Fills in at most MOST_HANDLES that have the protocol, and returns their count. */
enum { MOST_HANDLES = 256 };
unsigned firmware_handles(EFI_GUID *protocol, EFI_HANDLE handles[MOST_HANDLES]);
/* NULL if there is not so much. It is never given back. */
void *firmware_allocate(size_t size);

/* Takes over the exceptions, and leaves the firmware its interrupts. */
void cpu_take_faults(void);
/* Returns the vector that now leads to an entry of entry.S. */
uint8_t cpu_add_interrupt(const void *entry);
/* Unmaps one page. */
void guard_page(const void *page);

void com1_start(void);
void firmware_keys_start(void);
void firmware_keys_poll(void);
/* Without a screen, its pixels go nowhere. */
const struct framebuffer *graphics_start(void);
/* Chooses the partition that the image came from. */
void disk_start(EFI_HANDLE image);

/* Called from entry.S. */

struct fault_frame {
    uint64_t vector;
    uint64_t pushed[2]; /* by the CPU: the address, after an error code for some vectors */
};

_Noreturn void uefi_start(EFI_HANDLE image, EFI_SYSTEM_TABLE *system);
_Noreturn void cpu_recover(const struct fault_frame *frame);
void com1_interrupt(void);
