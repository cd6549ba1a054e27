/* STM32F405RG. Its 64K of core-coupled RAM are not next to the rest, and are left unused. */
MEMORY
{
    STORE      : ORIGIN = 0x08080000, LENGTH = 512K
    FLASH (rx) : ORIGIN = 0x08000000, LENGTH = ORIGIN(STORE) - 0x08000000
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 128K
}
STACK_SIZE = 2048;
INCLUDE store.ld
INCLUDE sections.ld
