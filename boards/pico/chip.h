/* The RP2040's addresses and numbers, where the RP2350 has others. */
#pragma once

#include "boards/cortex-m/registers.h"

#define SYSINFO_BASE    0x40000000U
#define CLOCKS_BASE     0x40008000U
#define RESETS_BASE     0x4000C000U
#define IO_BANK0_BASE   0x40014000U
#define PADS_BANK0_BASE 0x4001C000U
#define XOSC_BASE       0x40024000U
#define PLL_SYS_BASE    0x40028000U
#define PLL_USB_BASE    0x4002C000U
#define UART0_BASE      0x40034000U
#define ADC_BASE        0x4004C000U
#define PWM_BASE        0x40050000U

#define ROSC_RANDOMBIT 0x4006001CU

#define XIP_WHOLE_CHIP 0x10000000U /* the flash, by its own addresses */

#define BLOCK_ADC        (1U << 0)
#define BLOCK_IO_BANK0   (1U << 5)
#define BLOCK_PADS_BANK0 (1U << 8)
#define BLOCK_PLL_SYS    (1U << 12)
#define BLOCK_PLL_USB    (1U << 13)
#define BLOCK_PWM        (1U << 14)
#define BLOCK_SYSINFO    (1U << 19)
#define BLOCK_TIMER      (1U << 21)
#define BLOCK_UART0      (1U << 22)
#define BLOCK_USB        (1U << 24)

#define CLK_USB_CTRL  (CLOCKS_BASE + 0x54U)
#define CLK_ADC_CTRL  (CLOCKS_BASE + 0x60U)
#define CLK_UNDIVIDED (1U << 8)

/* Its cycles of clk_ref, and its enable bit, share a register. */
#define WATCHDOG_TICK_CYCLES 0x4005802CU
#define WATCHDOG_TICK_CTRL   0x4005802CU
#define TICK_ENABLE          (1U << 9)

#define SIO_IN      0xD0000004U
#define SIO_OUT_SET 0xD0000014U
#define SIO_OUT_CLR 0xD0000018U
#define SIO_OE_SET  0xD0000024U
#define SIO_OE_CLR  0xD0000028U

#define PAD_ISOLATED 0U /* it has no such bit */

#define BOOTSEL_DRIVE "RPI-RP2"

enum { USB_IRQ = 5, UART0_IRQ = 20 };
/* Erratum E16 wants this at least a tenth above USB's 48. */
enum { CPU_MHZ = 125 };

INLINE bool chip_has_picos_pins(void)
{
    return true;
}
