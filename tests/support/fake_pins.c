#include "tests/support/fake_pins.h"

struct fake_pins fake_pins;

const struct pinout *board_pinout(void)
{
    static const uint8_t numbered[] = {0, FAKE_X1, FAKE_CATHODE, PIN_ABSENT};
    static const struct pinout pinout = {
        .summary = "pins: X1 and X2; button\n",
        .prefix = "x",
        .numbered = numbered,
        .count = COUNT(numbered),
        .led = FAKE_LED,
        .led_cathode = FAKE_CATHODE,
        .buttons = {{"button", FAKE_BUTTON}},
    };
    return fake_pins.absent ? NULL : &pinout;
}

const char *board_pin_user(unsigned pin)
{
    return pin == 0 ? "the console" : NULL;
}

void board_set_pin(unsigned pin, enum pin_mode mode)
{
    fake_pins.writes += pin == FAKE_X1 && mode != PIN_INPUT;
    fake_pins.modes[pin] = mode;
}

bool board_read_pin(unsigned pin)
{
    return fake_pins.modes[pin] == PIN_PULLED_UP && !(pin == FAKE_BUTTON && fake_pins.pressed);
}

void board_lend_led(bool lent)
{
    fake_pins.led_is_lent = lent;
}

unsigned board_microseconds(void)
{
    return 1000 * board_milliseconds();
}
