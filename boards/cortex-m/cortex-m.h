/* What all Cortex-M chips share, and what each chip adds. */
#pragma once

#include "boards/cortex-m/registers.h"

#define SYST_CSR  0xE000E010U /* SysTick control */
#define SYST_RVR  0xE000E014U /* reload value */
#define SYST_CVR  0xE000E018U /* current value */
#define NVIC_ISER 0xE000E100U /* a 1 enables an interrupt */
#define NVIC_ICER 0xE000E180U /* a 1 disables it; it stays pending */

enum { TICK_MS = 10 };

typedef void (*handler)(void);

/* A chip's table of interrupt handlers, which the linker puts after the CPU's own. */
#define CHIP_VECTORS __attribute__((section(".vectors.chip"), used)) static const handler

/* The chip starts its clocks, its serial port and a timer that calls cortex_m_tick. */
void chip_start(void);
/* Waits until the last byte has left the serial port. */
void chip_drain_serial(void);
/* Optional: for a chip that SYSRESETREQ does not reset whole. */
_Noreturn void chip_reset(void);
/* Optional. Called at every tick, so the pin must be set up before the timer starts. */
void chip_set_led(bool lit);

/* For microseconds.c. */
unsigned chip_microseconds_since_tick(void);

void cortex_m_tick(void);
/* The handler of every fault. */
void cortex_m_fault(void);

void led_tick(void);
void led_note_sleep(void);
void led_note_fault(void);

INLINE void nvic_enable(unsigned irq)
{
    register_write(NVIC_ISER + irq / 32 * 4, 1U << irq % 32);
}

INLINE void nvic_disable(unsigned irq)
{
    register_write(NVIC_ICER + irq / 32 * 4, 1U << irq % 32);
}
