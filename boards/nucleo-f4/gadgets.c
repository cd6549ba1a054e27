/* Which gadgets a Nucleo has. */
#include "boards/nucleo-f4/ports.h"
#include "interp/language.h"

const struct gadget_pins *board_gadget_pins(void)
{
    static const uint8_t analog[] = {PA(0), PA(1), PA(4), PB(0), PC(1), PC(0)};
    static const struct gadget_pins pins = {
        .summary = HELP_MESSAGE("tone and pwm: D2 to D15, A0, A1 and A3; "
                                "analog: A0 to A5, and D11 to D13\n"),
        .analog = analog,
        .analog_count = COUNT(analog),
        .speaker = PIN_ABSENT,
    };
    return &pins;
}

/* QEMU's ADC measures nothing, and never says that it has finished. */
bool board_has(enum gadget gadget)
{
    return gadget == GADGET_WAVES || (gadget != GADGET_DISPLAY && !stm32_is_emulated());
}
