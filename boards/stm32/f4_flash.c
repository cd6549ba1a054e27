/*
 * The store's flash on an STM32F4, in sectors of 128K. Erasing one takes up to 2 s, during which
 * any fetch from flash stalls the CPU. The store reads back what it wrote, and so catches any
 * error.
 */
#include "boards/stm32/f4.h"

#define FLASH_KEYR 0x40023C04U
#define FLASH_SR   0x40023C0CU
#define FLASH_CR   0x40023C10U

#define SR_FLAGS 0xF3U /* of past operations, some of which block the next; a 1 clears a bit */
#define SR_BSY   (1U << 16)

#define CR_PG     (1U << 0)
#define CR_SER    (1U << 1)
#define CR_SNB(n) ((n) << 3)
#define CR_WORDS  (2U << 8) /* 32 bits at a time, which needs 2.7 V */
#define CR_STRT   (1U << 16)
#define CR_LOCK   (1U << 31)

#define FLASH_START 0x08000000U

/* The first 128K are five smaller sectors. */
enum { SECTOR_SIZE = 128 * 1024, EXTRA_SECTORS = 4 };

struct flash board_flash(void)
{
    return (struct flash){(const uint8_t *)(uintptr_t)STORE_ADDRESS,
                          stm32_is_emulated() ? 0 : STORE_SIZE, SECTOR_SIZE};
}

static void begin(uint32_t operation)
{
    /* Giving the keys to an unlocked controller would lock it until reset. */
    if (register_read(FLASH_CR) & CR_LOCK) {
        register_write(FLASH_KEYR, FLASH_KEY_1);
        register_write(FLASH_KEYR, FLASH_KEY_2);
    }
    register_write(FLASH_SR, SR_FLAGS);
    register_write(FLASH_CR, CR_WORDS | operation);
}

static void finish(void)
{
    /* With no time limit, since this loop can run from the cache for all of an erase. */
    __asm__ volatile("dsb" ::: "memory");
    while (register_read(FLASH_SR) & SR_BSY)
        continue;
    register_write(FLASH_CR, CR_LOCK);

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
    begin(CR_SER | CR_SNB((STORE_ADDRESS - FLASH_START + offset) / SECTOR_SIZE + EXTRA_SECTORS));
    register_change(FLASH_CR, 0, CR_STRT);
    finish();
}

void board_flash_write(unsigned offset, uint32_t word)
{
    begin(CR_PG);
    register_write(STORE_ADDRESS + offset, word);
    finish();
}
