/* A position-independent ELF file whose sections objcopy can turn into those of a PE file. */
ENTRY(uefi_entry)

STACK_SIZE = 256K; /* the firmware's drivers and interrupts run on it too, and may take 128K */
HANDLER_STACK_SIZE = 8K;

SECTIONS
{
    image_start = .;
    . = 4K; /* for the PE headers */
    .text : { *(.text .text.*) }
    .rodata ALIGN(4K) : { *(.rodata .rodata.*) }
    .rela ALIGN(4K) : {
        relocations_start = .;
        *(.rela .rela.*)
        relocations_end = .;
    }
    .reloc ALIGN(4K) : { KEEP(*(.reloc)) }
    .data ALIGN(4K) : { *(.data .data.* .got .got.*) }
    .bss ALIGN(4K) : {
        stack_guard = .; /* never mapped, so an overflow faults */
        . += 4K;
        stack_bottom = .;
        . += STACK_SIZE;
        stack_top = .;
        . += HANDLER_STACK_SIZE;
        handler_stack_top = .;
        *(.bss .bss.* COMMON)
        . = ALIGN(4K);
        image_end = .;
    }
    /DISCARD/ : { *(.eh_frame .note* .interp) }
}
