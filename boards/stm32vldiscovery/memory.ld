/* STM32F100RB. The upper half of its flash is the store's. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x08000000, LENGTH = 128K - 64K
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 8K
}
STACK_SIZE = 1584;
INCLUDE sections.ld
