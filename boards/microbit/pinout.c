/* The edge connector of the micro:bit v1. */
#include "boards/nrf/nrf.h"
#include "interp/language.h"

enum { BUTTON_A = 17, BUTTON_B = 26, ROW_1 = 13, COLUMN_1 = 4 };

/* 17 and 18 carry power. */
static const uint8_t edge[] = {3,  2,  1,  COLUMN_1,   5,          BUTTON_A, 12,
                               11, 18, 10, 6,          BUTTON_B,   20,       23,
                               22, 21, 16, PIN_ABSENT, PIN_ABSENT, 0,        30};

const struct pinout *board_pinout(void)
{
    static const struct pinout pinout = {
        .summary =
            HELP_MESSAGE("pins: 0 to 16, 19 and 20; buttons a and b. The LED needs pin 3 low.\n"),
        .prefix = "p",
        .numbered = edge,
        .count = COUNT(edge),
        .led = ROW_1,
        .led_cathode = COLUMN_1,
        .buttons = {{"a", BUTTON_A}, {"b", BUTTON_B}},
        .buttons_are_fitted = true,
    };
    return &pinout;
}
