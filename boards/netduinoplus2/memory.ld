/* STM32F405RG. Its 64K of core-coupled RAM are not next to the rest, and are left unused. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x08000000, LENGTH = 1024K - 512K /* the rest is the store's */
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 128K
}
STACK_SIZE = 2048;
INCLUDE sections.ld
