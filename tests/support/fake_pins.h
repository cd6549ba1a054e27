/* The fake board's pins: X0 serves the console, X1 and X2 are free, and there is no X3.
 * Its display needs X2, X1 is a0, and X4 has the button. */
#pragma once

#include "boards/board.h"

enum { FAKE_X1 = 1, FAKE_CATHODE, FAKE_LED, FAKE_BUTTON, FAKE_SPEAKER, FAKE_PINS };

extern struct fake_pins {
    bool absent, led_is_lent, pressed, has_no_gadgets, has_no_speaker;
    unsigned writes;
    enum pin_mode modes[FAKE_PINS];
    unsigned waves[FAKE_PINS], last_wave; /* in hertz or percent */
    uint8_t pixels[25];
    unsigned lit_pictures;
} fake_pins;
