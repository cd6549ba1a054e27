/* How the micro:bit v2's display and speaker are wired, and what it has for waves. */
#include "boards/nrf/gadgets.h"
#include "interp/language.h"

enum { PIN_0 = 2, PIN_1 = 3, PIN_2 = 4, SPEAKER = 0 };

static const uint8_t rows[] = {21, 22, 15, 24, 19};
static const uint8_t columns[] = {28, 11, 31, PORT_1 + 5, 30};

const struct nrf_matrix nrf_matrix = {
    .rows = rows,
    .columns = columns,
    .row_count = COUNT(rows),
    .column_count = COUNT(columns),
    .row_bits = 1U << 21 | 1U << 22 | 1U << 15 | 1U << 24 | 1U << 19,
    .column_bits = 1U << 28 | 1U << 11 | 1U << 31 | 1U << 5 | 1U << 30,
    .bits_on_port_1 = 1U << 5,
    .drive = PIN_HIGH_DRIVE,
};

static const uint32_t tone_timers[] = {TIMER0, TIMER3, TIMER4};

const struct nrf_waves nrf_waves = {
    .tone_timers = tone_timers,
    .tone_count = COUNT(tone_timers),
    .loud_pin = SPEAKER,
    .too_many = MESSAGE("no wave is left for pin '%s'; 3 pins can have a tone, and 3 pwm"),
};

const struct gadget_pins *board_gadget_pins(void)
{
    static const uint8_t analog[] = {PIN_0, PIN_1, PIN_2};
    static const struct gadget_pins pins = {
        .summary =
            HELP_MESSAGE("analog: 0 to 4 and 10. At once: 3 tones, 3 pwm. It has a speaker.\n"
                         "A lit display needs 3, 4, 6, 7 and 10.\n"),
        .analog = analog,
        .analog_count = COUNT(analog),
        .speaker = SPEAKER,
    };
    return &pins;
}
