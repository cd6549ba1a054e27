/* The RP2040 registers that several drivers use, and what those drivers offer each other. */
#pragma once

#include "boards/cortex-m/cortex-m.h"

/* A peripheral's register has aliases that set or clear the bits written, in one step. */
#define SET_BITS(address)   ((address) + 0x2000U)
#define CLEAR_BITS(address) ((address) + 0x3000U)

#define RESETS_RESET 0x4000C000U /* a 1 holds a block in reset */
#define RESETS_DONE  0x4000C008U

#define BLOCK_IO_BANK0   (1U << 5)
#define BLOCK_PADS_BANK0 (1U << 8)
#define BLOCK_PLL_SYS    (1U << 12)
#define BLOCK_PLL_USB    (1U << 13)
#define BLOCK_SYSINFO    (1U << 19)
#define BLOCK_TIMER      (1U << 21)
#define BLOCK_UART0      (1U << 22)
#define BLOCK_USB        (1U << 24)

#define GPIO_CTRL(pin) (0x40014004U + 8U * (pin))
#define GPIO_PAD(pin)  (0x4001C004U + 4U * (pin))

#define PAD_PULL_DOWN    (1U << 2)
#define PAD_PULL_UP      (1U << 3)
#define PAD_INPUT_ENABLE (1U << 6)

#define SIO_IN      0xD0000004U
#define SIO_OUT_SET 0xD0000014U
#define SIO_OUT_CLR 0xD0000018U
#define SIO_OE_SET  0xD0000024U
#define SIO_OE_CLR  0xD0000028U

#define CHIP_ID 0x40000000U

enum { TX_PIN, RX_PIN, DEBUG_DP_PIN = 15, LED_PIN = 25, FIRST_ADC_PIN = 26, LAST_ADC_PIN = 29 };
enum { FUNCTION_UART = 2, FUNCTION_SIO = 5, FUNCTION_USB_DEBUG = 8, FUNCTION_NONE = 31 };
enum { USB_IRQ = 5, UART0_IRQ = 20 };
enum { CRYSTAL_MHZ = 12, CPU_MHZ = 125, CPU_HZ = CPU_MHZ * 1000000 };
enum { FLASH_ID_SIZE = 8 };

void clocks_start(void);
/* Resets the blocks, and waits until they can be used. Their clocks must be running. */
void blocks_restart(uint32_t blocks);

void flash_start(void);
void flash_read_id(uint8_t id[FLASH_ID_SIZE]);

void uart_start(void);
void uart_interrupt(void);
void uart_write(uint8_t byte);
void uart_drain(void);
/* Whether a byte has ever come from it. */
bool uart_is_in_use(void);

_Noreturn void pico_enter_bootsel(void);

/* Whose work-around needs DEBUG_DP_PIN. */
INLINE bool has_erratum_e5(void)
{
    enum { REVISION_AT = 28, REVISION_B2 = 2 };
    return register_read(CHIP_ID) >> REVISION_AT < REVISION_B2;
}

/* Takes at least that long. */
INLINE void spin_cycles(uint32_t cycles)
{
    __asm__ volatile(".syntax unified\n1: subs %0, #3\nbcs 1b" : "+l"(cycles) : : "cc", "memory");
}
