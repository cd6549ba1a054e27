/* nRF51822-QFAA. The last 64K of flash are the store's (see flash.c), and no part of the image. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 256K - 64K
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 16K
}
STACK_SIZE = 2048;
INCLUDE sections.ld
