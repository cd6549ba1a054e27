/* A Pico's GP pins, driven through SIO. */
#include "boards/board.h"
#include "boards/rp/rp.h"
#include "boards/rp/usb_errata.h"
#include "interp/language.h"

/* GP23, GP24 and GP29 belong to the power supply or the radio, and do not reach the edge. */
static const uint8_t gp[] = {0,  1,  2,  3,          4,          5,  6,  7,  8,  9,
                             10, 11, 12, 13,         14,         15, 16, 17, 18, 19,
                             20, 21, 22, PIN_ABSENT, PIN_ABSENT, 25, 26, 27, 28};

const struct pinout *board_pinout(void)
{
    static struct pinout pinout = {
        .prefix = "gp",
        .numbered = gp,
        .count = COUNT(gp),
        .led = LED_PIN,
        .led_cathode = PIN_ABSENT,
        .buttons = {{"a", 12}, {"b", 13}},
    };
    pinout.summary =
        radio_is_fitted()
            ? HELP_MESSAGE(
                  "pins: GP2 to GP22, and GP26 to GP28; the radio has GP25 and the LED\n"
                  "buttons: wire a from GP12, and b from GP13, to ground\n")
            : HELP_MESSAGE(
                  "pins: GP2 to GP22, and GP25 to GP28, of which GP25 is the LED\n"
                  "buttons: wire a from GP12, and b from GP13, to ground\n");
    return &pinout;
}

const char *board_pin_user(unsigned pin)
{
    if (pin == TX_PIN || pin == RX_PIN)
        return "the console";
    return pin == LED_PIN && radio_is_fitted() ? "the radio" : usb_errata_pin_user(pin);
}

/*
 * An unused pin is pulled down, as after reset. Only a pin that is pulled up is ever read, and any
 * other input could rest between the rails, where it leaks.
 */
void board_set_pin(unsigned pin, enum pin_mode mode)
{
    uint32_t pad = mode == PIN_PULLED_UP ? PAD_PULL_UP | PAD_INPUT_ENABLE : 0;
    if (mode >= PIN_LOW)
        register_write(mode == PIN_HIGH ? SIO_OUT_SET : SIO_OUT_CLR, 1U << pin);
    register_write(mode >= PIN_LOW ? SIO_OE_SET : SIO_OE_CLR, 1U << pin);
    if (mode == PIN_INPUT)
        gpio_connect(pin, FUNCTION_NONE, PAD_PULL_DOWN);
    else
        gpio_connect(pin, FUNCTION_SIO, pad);
}

bool board_read_pin(unsigned pin)
{
    return register_read(SIO_IN) >> pin & 1;
}
