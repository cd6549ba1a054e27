/* Whether a peripheral is there, and whether it answers. */
#include "boards/nrf/gadgets.h"

enum { LONGEST_WAIT_US = 2000 };

/* Where QEMU has no model, nothing reads back. The NVIC never lets these interrupts through. */
static bool is_present(uint32_t peripheral)
{
    register_write(INTENSET(peripheral), 1);
    bool present = register_read(INTENSET(peripheral)) & 1;
    register_write(INTENCLR(peripheral), 1);
    return present;
}

bool board_has(enum gadget gadget)
{
    if (gadget == GADGET_DISPLAY)
        return true;
    return is_present(gadget == GADGET_WAVES ? GPIOTE : gadget == GADGET_ANALOG ? ADC : TEMP);
}

bool nrf_await(uint32_t event)
{
    unsigned start = board_microseconds();
    while (!register_read(event) && (int)(board_microseconds() - start) < LONGEST_WAIT_US)
        continue;
    return register_read(event);
}
