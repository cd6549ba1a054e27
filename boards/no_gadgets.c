/* For a board with no GADGET_SOURCES. Since it has none, the kernel never asks for one. */
#include "boards/board.h"

const struct gadget_pins *board_gadget_pins(void)
{
    static const struct gadget_pins none = {.speaker = PIN_ABSENT};
    return &none;
}

bool board_has(enum gadget gadget)
{
    (void)gadget;
    return false;
}

const struct message *board_tone(unsigned pin, unsigned hertz)
{
    (void)pin;
    (void)hertz;
    return NULL;
}

const struct message *board_pwm(unsigned pin, unsigned percent)
{
    (void)pin;
    (void)percent;
    return NULL;
}

const struct message *board_analog(unsigned pin, int32_t *level)
{
    (void)pin;
    *level = 0;
    return NULL;
}

const struct message *board_temperature(int32_t *celsius)
{
    *celsius = 0;
    return NULL;
}

void board_end_wave(unsigned pin)
{
    (void)pin;
}
