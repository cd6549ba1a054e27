#include "tests/support/fake_pins.h"

#include <string.h>

struct fake_pins fake_pins;

const struct pinout *board_pinout(void)
{
    static const uint8_t numbered[] = {0, FAKE_X1, FAKE_CATHODE, PIN_ABSENT, FAKE_BUTTON};
    static const struct pinout pinout = {
        .summary = "pins: X1 and X2; button\n",
        .prefix = "x",
        .numbered = numbered,
        .count = COUNT(numbered),
        .led = FAKE_LED,
        .led_cathode = FAKE_CATHODE,
        .buttons = {{"button", FAKE_BUTTON}},
        .buttons_are_fitted = true,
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

const struct gadget_pins *board_gadget_pins(void)
{
    static const uint8_t analog[] = {FAKE_X1};
    static struct gadget_pins pins = {"analog: X1\n", analog, COUNT(analog), 0};
    pins.speaker = fake_pins.has_no_speaker ? PIN_ABSENT : FAKE_SPEAKER;
    return &pins;
}

bool board_has(enum gadget gadget)
{
    (void)gadget;
    return !fake_pins.has_no_gadgets;
}

const struct message *board_tone(unsigned pin, unsigned hertz)
{
    fake_pins.waves[pin] = fake_pins.last_wave = hertz;
    return NULL;
}

const struct message *board_pwm(unsigned pin, unsigned percent)
{
    return board_tone(pin, percent);
}

const struct message *board_analog(unsigned pin, int32_t *level)
{
    *level = 700;
    return pin == FAKE_X1 ? NULL : MESSAGE("pin '%s' is not analog; X1 is");
}

const struct message *board_temperature(int32_t *celsius)
{
    *celsius = -3;
    return NULL;
}

void board_end_wave(unsigned pin)
{
    fake_pins.waves[pin] = 0;
}

void board_display(const uint8_t *pixels)
{
    memcpy(fake_pins.pixels, pixels, sizeof fake_pins.pixels);
    fake_pins.lit_pictures += memchr(pixels, 9, sizeof fake_pins.pixels) != NULL;
}

bool board_display_needs(unsigned pin)
{
    return pin == FAKE_CATHODE;
}
