/* The fake board's pins: X0 serves the console, X1 and X2 are free, and there is no X3. */
#pragma once

#include "boards/board.h"

enum { FAKE_X1 = 1, FAKE_CATHODE, FAKE_LED, FAKE_BUTTON, FAKE_PINS };

extern struct fake_pins {
    bool absent, led_is_lent, pressed;
    unsigned writes;
    enum pin_mode modes[FAKE_PINS];
} fake_pins;
