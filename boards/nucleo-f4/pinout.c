/* The Arduino headers of a Nucleo-64, and its blue button. */
#include "boards/stm32/f4.h"
#include "interp/language.h"

#define PA(pin) F4_PIN(PORT_A, pin)
#define PB(pin) F4_PIN(PORT_B, pin)
#define PC(pin) F4_PIN(PORT_C, pin)

static const uint8_t digital[] = {PA(3), PA(2), PA(10), PB(3), PB(5), PB(4), PB(10), PA(8),
                                  PA(9), PC(7), PB(6),  PA(7), PA(6), PA(5), PB(9),  PB(8)};

const struct pinout *board_pinout(void)
{
    static const struct pinout pinout = {
        .summary = HELP_MESSAGE("pins: D2 to D15, of which D13 is the LED; button\n"),
        .prefix = "d",
        .numbered = digital,
        .count = COUNT(digital),
        .led = PA(LED_PIN),
        .led_cathode = PIN_ABSENT,
        .buttons = {{"button", PC(13)}},
    };
    return &pinout;
}
