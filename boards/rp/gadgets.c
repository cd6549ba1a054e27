/* Which gadgets a Pico has. */
#include "boards/board.h"
#include "boards/rp/rp.h"
#include "interp/language.h"

const struct gadget_pins *board_gadget_pins(void)
{
    static const uint8_t analog[] = {26, 27, 28};
    static const struct gadget_pins pins = {
        .summary = HELP_MESSAGE("tone and pwm: any pin; analog: GP26 to GP28, as a0 to a2\n"),
        .analog = analog,
        .analog_count = COUNT(analog),
        .speaker = PIN_ABSENT,
    };
    return &pins;
}

bool board_has(enum gadget gadget)
{
    return gadget == GADGET_ANALOG ? chip_has_picos_pins() : gadget != GADGET_DISPLAY;
}
