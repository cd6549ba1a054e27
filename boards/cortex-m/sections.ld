/*
 * Each board's memory.ld gives FLASH, RAM and STACK_SIZE, and then includes this.
 *
 * The main stack is at the very bottom of RAM, so an overflow runs off the memory and faults
 * instead of damaging anything. Handlers have their own stack, so they can still report it.
 */
ENTRY(cortex_m_reset)

HANDLER_STACK_SIZE = DEFINED(HANDLER_STACK_SIZE) ? HANDLER_STACK_SIZE : 72;

SECTIONS
{
    .text : {
        vectors_start = .;
        KEEP(*(.vectors.cpu))
        INCLUDE vectors.ld
        vectors_end = .;
        *(.text .text.*)
        *(.rodata .rodata.*)
        . = ALIGN(4);
    } > FLASH

    .stacks (NOLOAD) : {
        stack_bottom = .;
        . += STACK_SIZE;
        stack_top = .;
        . += HANDLER_STACK_SIZE;
        handler_stack_top = .;
    } > RAM AT > RAM

    .data : {
        data_start = .;
        *(.data .data.*)
        . = ALIGN(4);
        data_end = .;
    } > RAM AT > FLASH
    data_image = LOADADDR(.data);

    .bss (NOLOAD) : {
        *(SORT_BY_ALIGNMENT(.bss*) COMMON)
        . = ALIGN(8);
        pool_start = .;
    } > RAM AT > RAM
    pool_end = ORIGIN(RAM) + LENGTH(RAM);

    /DISCARD/ : { *(.ARM.exidx*) }
}

ASSERT(data_image + SIZEOF(.data) <= ORIGIN(FLASH) + LENGTH(FLASH),
       "error: the image is too large for this board; choose fewer PROGRAMS, PARTS or LANGS")
