/*
 * The store's flash on an STM32F4, in sectors of 128K. Erasing one takes up to 2 s, during which
 * any fetch from flash stalls the CPU.
 */
#include "boards/stm32/f4.h"
#include "boards/stm32/flash.h"

#define CR_PG     (1U << 0)
#define CR_SER    (1U << 1)
#define CR_SNB(n) ((n) << 3)
#define CR_WORDS  (2U << 8) /* 32 bits at a time, which needs 2.7 V */
#define CR_STRT   (1U << 16)

#define FLASH_START 0x08000000U

/* The first 128K are five smaller sectors. */
enum { SECTOR_SIZE = 128 * 1024, EXTRA_SECTORS = 4 };

const struct stm32_flash stm32_flash = {
    .base = FLASH_ACR,
    .sr_busy = 1U << 16,
    .sr_flags = 0xF3U,
    .cr_lock = 1U << 31,
    .page_size = SECTOR_SIZE,
};

static void finish(void)
{
    stm32_flash_end();

    /* The data cache would go on giving what was there, or what should be. */
    uint32_t access = register_read(FLASH_ACR);
    register_write(FLASH_ACR, access & ~ACR_DCEN);
    register_write(FLASH_ACR, (access & ~ACR_DCEN) | ACR_DCRST);
    register_write(FLASH_ACR, access & ~ACR_DCEN);
    register_write(FLASH_ACR, access);
    __asm__ volatile("" ::: "memory");
}

void board_flash_erase(unsigned offset)
{
    unsigned sector = (STORE_ADDRESS - FLASH_START + offset) / SECTOR_SIZE + EXTRA_SECTORS;
    stm32_flash_begin(CR_WORDS | CR_SER | CR_SNB(sector));
    register_change(FLASH_CR, 0, CR_STRT);
    finish();
}

void board_flash_write(unsigned offset, uint32_t word)
{
    stm32_flash_begin(CR_WORDS | CR_PG);
    register_write(STORE_ADDRESS + offset, word);
    finish();
}
