/* What the drivers of the display, the waves and the sensors share, and need from each board. */
#pragma once

#include "boards/nrf/nrf.h"

#define GPIOTE 0x40006000U
#define ADC    0x40007000U /* the nRF52's SAADC has its place */
#define TEMP   0x4000C000U

#define TIMER0 0x40008000U
#define TIMER1 0x40009000U
#define TIMER2 0x4000A000U
#define TIMER3 0x4001A000U /* only the nRF52 has these two */
#define TIMER4 0x4001B000U

#define TIMER_START(timer)      ((timer) + 0x000U)          /* task */
#define TIMER_STOP(timer)       ((timer) + 0x004U)          /* task */
#define TIMER_CLEAR(timer)      ((timer) + 0x00CU)          /* task */
#define TIMER_CAPTURE(timer, n) ((timer) + 0x040U + (n)*4U) /* task: copy the count to CC n */
#define TIMER_COMPARE(timer, n) ((timer) + 0x140U + (n)*4U) /* event: the count has met CC n */
#define TIMER_SHORTS(timer)     ((timer) + 0x200U)
#define TIMER_BITMODE(timer)    ((timer) + 0x508U)
#define TIMER_PRESCALER(timer)  ((timer) + 0x510U)
#define TIMER_CC(timer, n)      ((timer) + 0x540U + (n)*4U)

#define INTENSET(peripheral) ((peripheral) + 0x304U)
#define INTENCLR(peripheral) ((peripheral) + 0x308U)

#define PIN_HIGH_DRIVE (3U << 8)

/* Gives up after 2 ms. */
bool nrf_await(uint32_t event);

/* Each board provides these. */

/* An LED lights while its row is high and its column is low. The top left one has the first. */
extern const struct nrf_matrix {
    const uint8_t *rows, *columns;
    uint8_t row_count, column_count;
    /* For each pixel, its row times column_count, plus its column. NULL if that is its number. */
    const uint8_t *crossings;
    /* A bit for each pin, by its number in its port. No two have the same. */
    uint32_t row_bits, column_bits, bits_on_port_1;
    uint32_t drive;
} nrf_matrix;

extern const struct nrf_waves {
    const uint32_t *tone_timers; /* of 32 bits, one for each tone */
    uint8_t tone_count;
    uint8_t loud_pin; /* that needs high drive, or PIN_ABSENT */
    bool has_anomaly_73;
    const struct message *too_many;
} nrf_waves;

enum { NO_ANALOG_INPUT = -1 };

/* The n of the pin's AINn. */
int nrf_analog_input(unsigned pin);
/* From 0 to 1023. Returns false if the converter does not answer. */
bool nrf_convert(unsigned input, int32_t *level);
void nrf_calibrate_thermometer(void);
