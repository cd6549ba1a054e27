#include "boards/stm32/f4.h"
#include "interp/language.h"

const struct pinout *board_pinout(void)
{
    static const struct pinout pinout = {
        .summary = HELP_MESSAGE("pins: only button\n"),
        .prefix = "",
        .led = F4_PIN(PORT_A, LED_PIN),
        .pressed_is_high = true,
        .buttons = {{"button", F4_PIN(PORT_B, 11)}},
    };
    return &pinout;
}
