/*
 * Either micro:bit's timers, PPI, GPIOTE, pins, display and sensors, in a time of their own that
 * passes with each access to a register. Addresses and fields are from Nordic's descriptions.
 */
#pragma once

#include "tests/support/fake_registers.h"

#define REG(address) (*fake_register(address))
#define IS_V2        (strcmp(board_name, "microbit-v2") == 0)

/* Time is in cycles of 16 MHz. */
enum { US = 16, MS = 16000, MODEL_PINS = 42, MOST_EDGES = 512, FLOATING = -1 };

extern struct nrf_model {
    uint64_t now;
    unsigned longest_delay; /* of an interrupt, and now and then of an access from outside one */
    bool is_stuck;          /* no sensor ever answers */
    bool is_emulated;       /* the GPIOTE, the ADC and TEMP are missing */

    int analog[MODEL_PINS]; /* in 1024ths of the supply */
    int quarter_degrees;
    const char *noise;

    uint64_t lit[25]; /* for how long each pixel has been */
    uint64_t longest_interrupt;
    unsigned interrupts;

    unsigned watched_pin, edge_count;
    uint64_t edges[MOST_EDGES]; /* of that pin; the first is a rise */
} model;

/* Resets the chip, and starts the firmware's drivers. */
void model_start(void);
void model_sleep(uint64_t cycles);
/* 0, 1 or FLOATING. */
int model_pin(unsigned pin);
unsigned model_running_timers(void);
bool model_sensor_is_on(void);
