/* How the micro:bit v1's display is wired, and what it has for waves. */
#include "boards/nrf/gadgets.h"
#include "interp/language.h"

enum { PIN_0 = 3, PIN_1 = 2, PIN_2 = 1 };

static const uint8_t rows[] = {13, 14, 15};
static const uint8_t columns[] = {4, 5, 6, 7, 8, 9, 10, 11, 12};

#define AT(row, column) ((row)*COUNT(columns) + (column))

static const uint8_t crossings[5][5] = {
    {AT(0, 0), AT(1, 3), AT(0, 1), AT(1, 4), AT(0, 2)},
    {AT(2, 3), AT(2, 4), AT(2, 5), AT(2, 6), AT(2, 7)},
    {AT(1, 1), AT(0, 8), AT(1, 2), AT(2, 8), AT(1, 0)},
    {AT(0, 7), AT(0, 6), AT(0, 5), AT(0, 4), AT(0, 3)},
    {AT(2, 2), AT(1, 6), AT(2, 0), AT(1, 5), AT(2, 1)},
};

const struct nrf_matrix nrf_matrix = {
    .rows = rows,
    .columns = columns,
    .row_count = COUNT(rows),
    .column_count = COUNT(columns),
    .crossings = (const uint8_t *)crossings,
    .row_bits = 0x7U << 13,
    .column_bits = 0x1FFU << 4,
};

static const uint32_t tone_timers[] = {TIMER0};

const struct nrf_waves nrf_waves = {
    .tone_timers = tone_timers,
    .tone_count = COUNT(tone_timers),
    .loud_pin = PIN_ABSENT,
    .has_anomaly_73 = true,
    .too_many = MESSAGE("no wave is left for pin '%s'; 1 pin can have a tone, and 3 pwm"),
};

const struct gadget_pins *board_gadget_pins(void)
{
    static const uint8_t analog[] = {PIN_0, PIN_1, PIN_2};
    static const struct gadget_pins pins = {
        .summary = HELP_MESSAGE("analog: 0 to 4 and 10. At once: 1 tone, 3 pwm. speaker is pin 0.\n"
                                "A lit display needs 3, 4, 6, 7, 9 and 10.\n"),
        .analog = analog,
        .analog_count = COUNT(analog),
        .speaker = PIN_0,
    };
    return &pins;
}
