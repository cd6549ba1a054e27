ENTRY(pc_entry)

STACK_SIZE = 16K;
HANDLER_STACK_SIZE = 0; /* interrupts use the main stack */

SECTIONS
{
    . = 1M;
    .text : {
        KEEP(*(.multiboot))
        *(.text .text.*)
        *(.rodata .rodata.*)
    }
    .data : {
        data_start = .;
        *(.data .data.*)
    }
    .bss ALIGN(4K) : {
        stack_guard = .; /* never mapped, so an overflow faults */
        . += 4K;
        stack_bottom = .;
        . += STACK_SIZE;
        stack_top = .;
        *(.bss .bss.* COMMON)
        . = ALIGN(4K);
        image_end = .;
    }
    /DISCARD/ : { *(.eh_frame .note*) }
}
