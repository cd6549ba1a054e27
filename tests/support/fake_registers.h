/* A register file for testing a chip's drivers on the host, and a kernel for them to call. */
#pragma once

#include "boards/board.h"
#include "boards/cortex-m/cortex-m.h"

/* Each test defines how its chip reacts. They may change any register through fake_register. */
void chip_on_read(uint32_t address);
void chip_on_write(uint32_t address, uint32_t old_value);

uint32_t *fake_register(uint32_t address);
void fake_registers_reset(void);

extern struct fake_kernel {
    unsigned room, count, losses, ticks;
    uint8_t received[16];
} fake_kernel;
