/* The store's flash. The CPU halts while the controller works: some 22 ms for an erase. */
#include "boards/board.h"
#include "boards/cortex-m/registers.h"
#include "boards/microbit/nrf51.h"

/* Users' programs are here, so this place can never change. memory.ld keeps the image below it. */
enum { STORE_ADDRESS = 192 * 1024, STORE_SIZE = 64 * 1024, PAGE_SIZE = 1024 };

struct flash board_flash(void)
{
    return (struct flash){(const uint8_t *)(uintptr_t)STORE_ADDRESS, STORE_SIZE, PAGE_SIZE};
}

/* The store reads back what it wrote, so a wait that runs out is caught there. */
static void operate(uint32_t mode, uint32_t address, uint32_t value)
{
    register_write(NVMC_CONFIG, mode);
    register_wait(NVMC_READY, 1, 1);
    register_write(address, value);
    register_wait(NVMC_READY, 1, 1);
    register_write(NVMC_CONFIG, NVMC_READ_ONLY);
    __asm__ volatile("" ::: "memory");
}

void board_flash_erase(unsigned offset)
{
    operate(NVMC_ERASE, NVMC_ERASEPAGE, STORE_ADDRESS + offset);
}

void board_flash_write(unsigned offset, uint32_t word)
{
    operate(NVMC_WRITE, STORE_ADDRESS + offset, word);
}
