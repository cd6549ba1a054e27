#include "boards/nrf/nrf.h"

/* The console's pins do not reach the edge connector. */
const char *board_pin_user(unsigned pin)
{
    (void)pin;
    return NULL;
}

__attribute__((weak)) bool nrf_display_takes_led(bool lit)
{
    (void)lit;
    return false;
}

void board_set_pin(unsigned pin, enum pin_mode mode)
{
    static const uint8_t settings[] = {[PIN_INPUT] = PIN_UNUSED,
                                       [PIN_PULLED_UP] = PIN_INPUT_PULL_UP,
                                       [PIN_LOW] = PIN_OUTPUT,
                                       [PIN_HIGH] = PIN_OUTPUT};
    if (pin == nrf_wiring.led_row && nrf_display_takes_led(mode == PIN_HIGH))
        return;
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
