/* What the STM32F1 and F4 share. Each board's chip.h gives its RCC_*, USART and clock constants. */
#pragma once

#include "boards/cortex-m/cortex-m.h"

#include "chip.h"

#define CR_HSEON  (1U << 16) /* the crystal */
#define CR_HSERDY (1U << 17)
#define CR_PLLON  (1U << 24)
#define CR_PLLRDY (1U << 25)

#define CFGR_SW_MASK  (3U << 0) /* the system clock that is asked for */
#define CFGR_SW_PLL   (2U << 0)
#define CFGR_SWS_MASK (3U << 2) /* and the one in use */
#define CFGR_SWS_PLL  (2U << 2)

/* Each board provides these. */

/* Sets the PLL's factors, the bus dividers and the flash wait states. Returns false on failure. */
bool chip_prepare_full_speed(void);
/* Clocks the USART and gives it its pins. */
void chip_connect_serial(void);

/* Returns true if the chip now runs at CPU_HZ, and false if it is still at INTERNAL_HZ. */
bool stm32_start_clock(void);
void stm32_serial_interrupt(void);
