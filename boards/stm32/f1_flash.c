/*
 * The store's flash on an STM32F1, in pages of 1K. The CPU stalls for up to 40 ms in an erase. The
 * controller runs from the internal oscillator, which we never turn off.
 */
#include "boards/stm32/flash.h"

#define FLASH_AR (stm32_flash.base + 0x14U)

#define CR_PG   (1U << 0)
#define CR_PER  (1U << 1)
#define CR_STRT (1U << 6)

const struct stm32_flash stm32_flash = {
    .base = 0x40022000U,
    .sr_busy = 1U << 0,
    .sr_flags = 0x34U,
    .cr_lock = 1U << 7,
    .page_size = 1024,
};

void board_flash_erase(unsigned offset)
{
    stm32_flash_begin(CR_PER);
    register_write(FLASH_AR, STORE_ADDRESS + offset);
    register_write(FLASH_CR, CR_PER | CR_STRT);
    stm32_flash_end();
}

static void write_half(unsigned offset, uint16_t half)
{
    stm32_flash_begin(CR_PG);
    *(volatile uint16_t *)(uintptr_t)(STORE_ADDRESS + offset) = half;
    stm32_flash_end();
}

/* This flash takes only 16 bits at a time. */
void board_flash_write(unsigned offset, uint32_t word)
{
    write_half(offset, (uint16_t)word);
    write_half(offset + 2, (uint16_t)(word >> 16));
}
