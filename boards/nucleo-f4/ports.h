/* The pins by ST's names, and what the gadgets do with them. */
#pragma once

#include "boards/stm32/f4.h"

#define PA(pin) F4_PIN(PORT_A, pin)
#define PB(pin) F4_PIN(PORT_B, pin)
#define PC(pin) F4_PIN(PORT_C, pin)

INLINE void set_pin_mode(unsigned pin, uint32_t mode)
{
    unsigned shift = 2 * (pin % 16);
    register_change(GPIO_MODER(pin / 16), 3U << shift, mode << shift);
}
