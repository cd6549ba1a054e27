#include "boards/stm32/flash.h"

struct flash board_flash(void)
{
    return (struct flash){(const uint8_t *)(uintptr_t)STORE_ADDRESS,
                          stm32_is_emulated() ? 0 : STORE_SIZE, stm32_flash.page_size};
}

void stm32_flash_begin(uint32_t operation)
{
    /* Giving the keys to an unlocked controller would lock it until reset. */
    if (register_read(FLASH_CR) & stm32_flash.cr_lock) {
        register_write(FLASH_KEYR, FLASH_KEY_1);
        register_write(FLASH_KEYR, FLASH_KEY_2);
    }
    register_write(FLASH_SR, stm32_flash.sr_flags);
    register_write(FLASH_CR, operation);
}

void stm32_flash_end(void)
{
    /* On the F100, the busy bit rises only a cycle after the operation starts. */
    __asm__ volatile("dsb" ::: "memory");
    register_read(FLASH_SR);
    /* With no time limit, since on an F4 this loop can run from the cache for all of an erase. */
    while (register_read(FLASH_SR) & stm32_flash.sr_busy)
        continue;
    register_write(FLASH_CR, stm32_flash.cr_lock);
}
