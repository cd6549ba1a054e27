/*
 * The store's flash on an STM32F1, in pages of 1K. The CPU stalls for up to 40 ms in an erase. The
 * controller runs from the internal oscillator, which we never turn off. The store reads back what
 * it wrote, and so catches any error.
 */
#include "boards/board.h"
#include "boards/stm32/stm32.h"

#define FLASH_KEYR 0x40022004U
#define FLASH_SR   0x4002200CU
#define FLASH_CR   0x40022010U
#define FLASH_AR   0x40022014U

#define SR_BSY   (1U << 0)
#define SR_FLAGS 0x34U /* of past operations; a 1 clears a bit */

#define CR_PG   (1U << 0)
#define CR_PER  (1U << 1)
#define CR_STRT (1U << 6)
#define CR_LOCK (1U << 7)

enum { PAGE_SIZE = 1024 };

struct flash board_flash(void)
{
    return (struct flash){(const uint8_t *)(uintptr_t)STORE_ADDRESS,
                          stm32_is_emulated() ? 0 : STORE_SIZE, PAGE_SIZE};
}

static void begin(uint32_t operation)
{
    /* Giving the keys to an unlocked controller would lock it until reset. */
    if (register_read(FLASH_CR) & CR_LOCK) {
        register_write(FLASH_KEYR, FLASH_KEY_1);
        register_write(FLASH_KEYR, FLASH_KEY_2);
    }
    register_write(FLASH_SR, SR_FLAGS);
    register_write(FLASH_CR, operation);
}

static void wait_until_done(void)
{
    /* On the value line, BSY rises only a cycle after the operation starts. */
    __asm__ volatile("dsb" ::: "memory");
    register_read(FLASH_SR);
    while (register_read(FLASH_SR) & SR_BSY)
        continue;
}

void board_flash_erase(unsigned offset)
{
    begin(CR_PER);
    register_write(FLASH_AR, STORE_ADDRESS + offset);
    register_write(FLASH_CR, CR_PER | CR_STRT);
    wait_until_done();
    register_write(FLASH_CR, CR_LOCK);
}

/* This flash takes only 16 bits at a time. */
void board_flash_write(unsigned offset, uint32_t word)
{
    volatile uint16_t *halves = (volatile uint16_t *)(uintptr_t)(STORE_ADDRESS + offset);
    begin(CR_PG);
    halves[0] = (uint16_t)word;
    wait_until_done();
    halves[1] = (uint16_t)(word >> 16);
    wait_until_done();
    register_write(FLASH_CR, CR_LOCK);
}
