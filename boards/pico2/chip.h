/* The RP2350's addresses and numbers, where the RP2040 has others. */
#pragma once

#include "boards/cortex-m/registers.h"

#define SYSINFO_BASE    0x40000000U
#define CLOCKS_BASE     0x40010000U
#define RESETS_BASE     0x40020000U
#define IO_BANK0_BASE   0x40028000U
#define PADS_BANK0_BASE 0x40038000U
#define XOSC_BASE       0x40048000U
#define PLL_SYS_BASE    0x40050000U
#define PLL_USB_BASE    0x40058000U
#define UART0_BASE      0x40070000U
#define ADC_BASE        0x400A0000U
#define PWM_BASE        0x400A8000U

#define ROSC_RANDOMBIT 0x400E8020U

#define XIP_WHOLE_CHIP 0x1C000000U /* the flash, by its own addresses */

#define BLOCK_ADC        (1U << 0)
#define BLOCK_IO_BANK0   (1U << 6)
#define BLOCK_PADS_BANK0 (1U << 9)
#define BLOCK_PLL_SYS    (1U << 14)
#define BLOCK_PLL_USB    (1U << 15)
#define BLOCK_PWM        (1U << 16)
#define BLOCK_SYSCFG     (1U << 20)
#define BLOCK_SYSINFO    (1U << 21)
#define BLOCK_UART0      (1U << 26)
#define BLOCK_USB        (1U << 28)

#define CLK_USB_CTRL  (CLOCKS_BASE + 0x60U)
#define CLK_ADC_CTRL  (CLOCKS_BASE + 0x6CU)
#define CLK_UNDIVIDED (1U << 16)

#define WATCHDOG_TICK_CYCLES 0x40108034U
#define WATCHDOG_TICK_CTRL   0x40108030U
#define TICK_ENABLE          1U

#define SIO_IN      0xD0000004U
#define SIO_OUT_SET 0xD0000018U
#define SIO_OUT_CLR 0xD0000020U
#define SIO_OE_SET  0xD0000038U
#define SIO_OE_CLR  0xD0000040U

#define PAD_ISOLATED (1U << 8) /* as after a reset; the pad then ignores all its settings */

#define BOOTSEL_DRIVE "RP2350"

enum { USB_IRQ = 14, UART0_IRQ = 33 };
/* Erratum E12 wants this at least a tenth above USB's 48. */
enum { CPU_MHZ = 150 };

/* The larger package, which no Pico has, puts the ADC on other pins. */
INLINE bool chip_has_picos_pins(void)
{
    enum { PACKAGE_SEL = 4, QFN60 = 1 };
    return register_read(SYSINFO_BASE + PACKAGE_SEL) == QFN60;
}
