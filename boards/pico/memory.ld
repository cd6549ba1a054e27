/* RP2040 with 2M of flash. The second 1M is the store's (see flash.c), and no part of the image. */
MEMORY
{
    BOOT2 (rx)    : ORIGIN = 0x10000000, LENGTH = 256
    FLASH (rx)    : ORIGIN = 0x10000100, LENGTH = 1M - 256
    RAM (rw)      : ORIGIN = 0x20000000, LENGTH = 256K
    CODE_RAM (rx) : ORIGIN = 0x20040000, LENGTH = 4K
}
STACK_SIZE = 2048;
HANDLER_STACK_SIZE = 256;

SECTIONS
{
    .boot2 : { KEEP(*(.boot2)) } > BOOT2
}

INCLUDE sections.ld

/* What runs while the flash cannot be read. flash_start copies it. */
SECTIONS
{
    .ram_code : ALIGN(4) {
        ram_code_start = .;
        *(.ram_code)
        ram_code_end = .;
    } > CODE_RAM AT > FLASH
    ram_code_image = LOADADDR(.ram_code);
}
