/* BBC micro:bit v1. */
#include "boards/microbit/nrf51.h"

const char board_name[] = "microbit";
const struct nrf_wiring nrf_wiring = {.tx = 24, .rx = 25, .led_row = 13, .led_column = 4};

/* On later revisions, the workaround would hide some of their peripherals. */
void nrf_prepare_chip(void)
{
    enum { NRF51 = 1, REVISIONS_WITH_ANOMALY_26 = 1 << 0 | 1 << 1 | 1 << 3 };
    unsigned revision = register_read(CHIP_REVISION) >> 4 & 0xF;
    if ((uint8_t)register_read(CHIP_FAMILY) == NRF51 && REVISIONS_WITH_ANOMALY_26 >> revision & 1) {
        register_write(ANOMALY_26_POWER, ANOMALY_26_POWER_VALUE);
        register_write(ANOMALY_26_CLOCK, ANOMALY_26_CLOCK_VALUE);
    }
}
