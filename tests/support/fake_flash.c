#include "tests/support/fake_flash.h"

#include <stdlib.h>
#include <string.h>

struct fake_flash fake_flash;

struct flash board_flash(void)
{
    return (struct flash){fake_flash.bytes, fake_flash.present ? FAKE_FLASH_SIZE : 0,
                          FAKE_FLASH_PAGE};
}

static void operate(unsigned offset, unsigned length, uint32_t value)
{
    bool erasing = length > sizeof value;
    bool cut = fake_flash.operations_to_cut > 0 && --fake_flash.operations_to_cut == 0;
    if (offset % length != 0 || offset >= FAKE_FLASH_SIZE)
        abort();
    for (uint8_t *at = fake_flash.bytes + offset; length > 0; length -= 4, at += 4) {
        uint32_t word = 0;
        uint32_t done = cut ? fake_flash.bits_done() : UINT32_MAX;
        memcpy(&word, at, sizeof word);
        if (!erasing && word != UINT32_MAX)
            abort();
        word = erasing ? word | done : word & (value | ~done);
        memcpy(at, &word, sizeof word);
    }
    if (cut)
        longjmp(fake_flash.power_cut, 1);
}

void board_flash_erase(unsigned offset)
{
    operate(offset, FAKE_FLASH_PAGE, UINT32_MAX);
    fake_flash.erases[offset / FAKE_FLASH_PAGE]++;
}

void board_flash_write(unsigned offset, uint32_t word)
{
    operate(offset, sizeof word, fake_flash.worn_out ? UINT32_MAX : word);
}
