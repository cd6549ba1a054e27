/* Each of the three chips has 512K of flash, whose upper half is the store's, and 96K of RAM or more. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x08000000, LENGTH = 512K - 256K
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 96K
}
STACK_SIZE = 2048;
INCLUDE sections.ld
