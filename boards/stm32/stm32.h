/* What the STM32F1 and F4 share. Each board's chip.h gives its RCC_*, USART and clock constants. */
#pragma once

#include "boards/cortex-m/cortex-m.h"

#include "chip.h"

/* A chip.h may leave these out. */
#ifndef HAS_CRYSTAL
#define HAS_CRYSTAL true
#endif
#ifndef EMULATED_HZ
#define EMULATED_HZ CPU_HZ /* at which QEMU runs the board */
#endif

#define FLASH_KEY_1 0x45670123U
#define FLASH_KEY_2 0xCDEF89ABU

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
/* Clocks the USART and gives it its pins. Also starts any other pins. */
void chip_connect_serial(void);

/* What to write to a port's BSRR to set or clear a pin. */
INLINE uint32_t bsrr_bit(unsigned pin, bool high)
{
    return 1U << (high ? pin : pin + 16);
}

/* A real chip always shows some oscillator running. QEMU has no clock or flash controller. */
INLINE bool stm32_is_emulated(void)
{
    return register_read(RCC_CR) == 0;
}

/* Returns true if the chip now runs at CPU_HZ, and false if it is still at INTERNAL_HZ. */
bool stm32_start_clock(void);
void stm32_serial_interrupt(void);
