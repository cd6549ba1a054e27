/* LD3 on PC9 and the USER button on PA0. chip.c has started both ports. */
#include "boards/board.h"
#include "boards/stm32/stm32.h"
#include "interp/language.h"

#define GPIOA_IDR 0x40010808U

enum { BUTTON = 0, LED = 2 * 16 + 9 };

const struct pinout *board_pinout(void)
{
    static const struct pinout pinout = {
        .summary = HELP_MESSAGE("pins: only button\n"),
        .prefix = "",
        .led = LED,
        .pressed_is_high = true,
        .buttons = {{"button", BUTTON}},
    };
    return &pinout;
}

const char *board_pin_user(unsigned pin)
{
    (void)pin;
    return NULL;
}

/* The LED is always an output, and the button an input, as it is from reset. */
void board_set_pin(unsigned pin, enum pin_mode mode)
{
    if (pin == LED)
        chip_set_led(mode == PIN_HIGH);
}

bool board_read_pin(unsigned pin)
{
    return register_read(GPIOA_IDR) >> pin & 1;
}
