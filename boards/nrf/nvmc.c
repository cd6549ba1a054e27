/* The store's flash. The CPU halts while the controller works: up to 90 ms for an erase. */
#include "boards/nrf/nrf.h"

struct flash board_flash(void)
{
    return (struct flash){(const uint8_t *)(uintptr_t)nrf_store.address, nrf_store.size,
                          register_read(FICR_CODEPAGESIZE)};
}

/* The store reads back what it wrote, so a wait that runs out is caught there. */
void nvmc_operate(uint32_t mode, uint32_t address, uint32_t value)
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
    nvmc_operate(NVMC_ERASE, NVMC_ERASEPAGE, nrf_store.address + offset);
}

void board_flash_write(unsigned offset, uint32_t word)
{
    nvmc_operate(NVMC_WRITE, nrf_store.address + offset, word);
}
