/* Each of the three chips has 512K of flash, and 96K of RAM or more. */
MEMORY
{
    STORE      : ORIGIN = 0x08040000, LENGTH = 256K
    FLASH (rx) : ORIGIN = 0x08000000, LENGTH = ORIGIN(STORE) - 0x08000000
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 96K
}
STACK_SIZE = 2048;
INCLUDE store.ld
INCLUDE sections.ld
