/* The Arduino headers of a Nucleo-64, and its blue button. */
#include "boards/nucleo-f4/ports.h"
#include "interp/language.h"

static const uint8_t digital[] = {PA(3), PA(2), PA(10), PB(3), PB(5), PB(4), PB(10), PA(8),
                                  PA(9), PC(7), PB(6),  PA(7), PA(6), PA(5), PB(9),  PB(8)};

const struct pinout *board_pinout(void)
{
    static const struct pinout pinout = {
        .summary =
            HELP_MESSAGE("pins: D2 to D15, of which D13 is the LED\n"
                         "buttons: wire a from D2 to ground; b, or button, is the blue one\n"),
        .prefix = "d",
        .numbered = digital,
        .count = COUNT(digital),
        .led = PA(LED_PIN),
        .led_cathode = PIN_ABSENT,
        .buttons = {{"a", PA(10)}, {"button", PC(13)}},
    };
    return &pinout;
}
