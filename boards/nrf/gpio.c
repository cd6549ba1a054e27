#include "boards/nrf/nrf.h"

#define PORT_OUTSET(pin) (GPIO_PORT(pin) + 0x508U)
#define PORT_OUTCLR(pin) (GPIO_PORT(pin) + 0x50CU)
#define PORT_IN(pin)     (GPIO_PORT(pin) + 0x510U)

/* The console's pins do not reach the edge connector. */
const char *board_pin_user(unsigned pin)
{
    (void)pin;
    return NULL;
}

void board_set_pin(unsigned pin, enum pin_mode mode)
{
    static const uint8_t settings[] = {[PIN_INPUT] = PIN_UNUSED,
                                       [PIN_PULLED_UP] = PIN_INPUT_PULL_UP,
                                       [PIN_LOW] = PIN_OUTPUT,
                                       [PIN_HIGH] = PIN_OUTPUT};
    if (mode >= PIN_LOW)
        register_write(mode == PIN_HIGH ? PORT_OUTSET(pin) : PORT_OUTCLR(pin), 1U << pin % 32);
    register_write(GPIO_PIN_CNF(pin), settings[mode]);
}

bool board_read_pin(unsigned pin)
{
    return register_read(PORT_IN(pin)) >> pin % 32 & 1;
}

unsigned chip_microseconds_since_tick(void)
{
    register_write(TIMER1_CAPTURE1, 1);
    return register_read(TIMER1_CC1);
}
