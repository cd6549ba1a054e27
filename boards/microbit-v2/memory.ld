/* nRF52833. The upper half of its flash is the store's. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 512K - 256K
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 128K
}
STACK_SIZE = 2048;
INCLUDE sections.ld
