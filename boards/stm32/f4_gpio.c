#include "boards/stm32/f4.h"

const char *board_pin_user(unsigned pin)
{
    return pin == F4_PIN(PORT_A, TX_PIN) || pin == F4_PIN(PORT_A, RX_PIN) ? "the console" : NULL;
}

void board_set_pin(unsigned pin, enum pin_mode mode)
{
    unsigned port = pin / 16;
    unsigned shift = 2 * (pin % 16);
    f4_start_port(port);
    register_change(GPIO_PUPDR(port), 3U << shift, mode == PIN_PULLED_UP ? PULL_UP << shift : 0);
    if (mode >= PIN_LOW)
        f4_drive_pin(port, pin % 16, mode == PIN_HIGH);
    else
        register_change(GPIO_MODER(port), 3U << shift, 0);
}

/* QEMU has no ports. There a pin follows its pull: up, unless the board pulls its buttons down. */
bool board_read_pin(unsigned pin)
{
    if (!board_pinout()->pressed_is_high && stm32_is_emulated())
        return true;
    return register_read(GPIO_IDR(pin / 16)) >> pin % 16 & 1;
}
