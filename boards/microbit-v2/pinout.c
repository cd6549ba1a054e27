/* The edge connector of the micro:bit v2. */
#include "boards/nrf/nrf.h"
#include "interp/language.h"

#define UICR_NFCPINS 0x1000120CU
#define PINS_ARE_NFC 1U

enum { BUTTON_A = 14, BUTTON_B = 23, ROW_1 = 21, COLUMN_1 = 28 };

/* 17 and 18 carry power. */
static const uint8_t edge[] = {2,  3,  4,          31,         COLUMN_1,   BUTTON_A, PORT_1 + 5,
                               11, 10, 9,          30,         BUTTON_B,   12,       17,
                               1,  13, PORT_1 + 2, PIN_ABSENT, PIN_ABSENT, 26,       PORT_1};

const struct pinout *board_pinout(void)
{
    static const struct pinout pinout = {
        .summary =
            HELP_MESSAGE("pins: 0 to 16, 19 and 20; buttons a and b. The LED needs pin 4 low.\n"),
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

/* Pins 8 and 9 are an NFC antenna's until the UICR says otherwise, which counts from a reset. */
void nrf_prepare_pins(void)
{
    if (!nrf_is_nrf52() || !(register_read(UICR_NFCPINS) & PINS_ARE_NFC))
        return;
    nvmc_operate(NVMC_WRITE, UICR_NFCPINS, ~PINS_ARE_NFC);
    /* If the write did not hold, a reset would only bring us back here. */
    if (!(register_read(UICR_NFCPINS) & PINS_ARE_NFC))
        chip_reset();
}
