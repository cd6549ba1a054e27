/*
 * The nRF51's peripherals that we use, all of which the nRF52 keeps. A task starts on a write of 1,
 * and an event is cleared with 0.
 */
#pragma once

#include "boards/board.h"
#include "boards/cortex-m/cortex-m.h"

#define FICR_CODEPAGESIZE 0x10000010U

#define CLOCK_HFCLKSTART   0x40000000U /* task: start the crystal */
#define CLOCK_HFCLKSTARTED 0x40000100U /* event */

#define UART_STARTRX  0x40002000U /* task */
#define UART_STARTTX  0x40002008U /* task */
#define UART_RXDRDY   0x40002108U /* event: a byte is in RXD */
#define UART_TXDRDY   0x4000211CU /* event: the byte has been sent */
#define UART_ERROR    0x40002124U /* event */
#define UART_INTENSET 0x40002304U
#define UART_ERRORSRC 0x40002480U /* overrun, parity, framing, break; a 1 clears a bit */
#define UART_ENABLE   0x40002500U
#define UART_PSELTXD  0x4000250CU
#define UART_PSELRXD  0x40002514U
#define UART_RXD      0x40002518U
#define UART_TXD      0x4000251CU
#define UART_BAUDRATE 0x40002524U

#define UART_INT_RXDRDY  (1U << 2)
#define UART_INT_ERROR   (1U << 9)
#define UART_ENABLED     4U
#define UART_BAUD_115200 0x01D7E000U

#define TIMER1_START     0x40009000U /* task */
#define TIMER1_CAPTURE1  0x40009044U /* task: copy the count to CC1 */
#define TIMER1_COMPARE0  0x40009140U /* event */
#define TIMER1_SHORTS    0x40009200U
#define TIMER1_INTENSET  0x40009304U
#define TIMER1_PRESCALER 0x40009510U /* the timer counts at 16 MHz / 2^n, in 16 bits */
#define TIMER1_CC0       0x40009540U
#define TIMER1_CC1       0x40009544U

#define TIMER_COMPARE0_CLEARS (1U << 0)
#define TIMER_INT_COMPARE0    (1U << 16)

#define NVMC_READY     0x4001E400U
#define NVMC_CONFIG    0x4001E504U
#define NVMC_ERASEPAGE 0x4001E508U

enum { NVMC_READ_ONLY = 0, NVMC_WRITE = 1, NVMC_ERASE = 2 };

/* Pins from 32 up are the nRF52's second port. */
#define GPIO_PORT(pin)    (0x50000000U + (pin) / 32 * 0x300U)
#define GPIO_OUTSET       0x50000508U
#define GPIO_OUTCLR       0x5000050CU
#define GPIO_PIN_CNF(pin) (GPIO_PORT(pin) + 0x700U + (pin) % 32 * 4U)
#define PORT_OUTSET(pin)  (GPIO_PORT(pin) + 0x508U)
#define PORT_OUTCLR(pin)  (GPIO_PORT(pin) + 0x50CU)
#define PORT_IN(pin)      (GPIO_PORT(pin) + 0x510U)

#define PIN_UNUSED        2U /* an input with its buffer disconnected, as after reset */
#define PIN_OUTPUT        3U /* with the input buffer disconnected */
#define PIN_INPUT_PULL_UP (3U << 2)

enum { PORT_1 = 32 };
enum { UART0_IRQ = 2, TIMER1_IRQ = 9 };

/* Each board provides these. All of the pins but RX are on the first port. */

extern const struct nrf_wiring {
    uint8_t tx, rx;
    uint8_t led_row, led_column; /* of the display's top left LED: its anode and its cathode */
} nrf_wiring;

void nrf_prepare_chip(void);
/* Optional, and only in an image with pins. */
void nrf_prepare_pins(void);

/* The display, in an image that has it, shares the tick's timer and the LED. */

/* Called at each of that timer's interrupts. Returns whether a tick is due. */
bool nrf_refresh_display(void);
/* Returns whether the display has the LED, and so shows it as a pixel. */
bool nrf_display_takes_led(bool lit);

/* A folder written for 1.1 or 1.2 defines this, where today's has a STORE in its memory.ld. */
extern const struct nrf_store {
    uint32_t address, size;
} nrf_store;

/* Writes a word of the flash or the UICR, or an erase task, in that NVMC_CONFIG mode. */
void nvmc_operate(uint32_t mode, uint32_t address, uint32_t value);

void nrf51_serial_interrupt(void);
void nrf51_timer_interrupt(void);

/* QEMU runs the nRF52's image on an enlarged nRF51, which lacks some of its registers. */
INLINE bool nrf_is_nrf52(void)
{
    return register_read(FICR_CODEPAGESIZE) == 4096;
}
