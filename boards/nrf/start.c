/* The clock, the UART to the USB interface chip, the LED and the tick. */
#include "boards/nrf/nrf.h"

CHIP_VECTORS chip_vectors[] = {
    [UART0_IRQ] = nrf51_serial_interrupt,
    [TIMER1_IRQ] = nrf51_timer_interrupt,
};

static void start_serial(void)
{
    /* The line idles high, so drive it so before it becomes an output. */
    register_write(GPIO_OUTSET, 1U << nrf_wiring.tx);
    register_write(GPIO_PIN_CNF(nrf_wiring.tx), PIN_OUTPUT);
    register_write(GPIO_PIN_CNF(nrf_wiring.rx), PIN_INPUT_PULL_UP);
    register_write(UART_PSELTXD, nrf_wiring.tx);
    register_write(UART_PSELRXD, nrf_wiring.rx);
    register_write(UART_BAUDRATE, UART_BAUD_115200);
    register_write(UART_ENABLE, UART_ENABLED);
    register_write(UART_INTENSET, UART_INT_RXDRDY | UART_INT_ERROR);
    register_write(UART_STARTTX, 1);
    register_write(UART_STARTRX, 1);
    nvic_enable(UART0_IRQ);
}

/* The nRF51 has no SysTick, and the nRF52's stops in sleep. */
static void start_timer(void)
{
    register_write(TIMER1_PRESCALER, 4); /* 1 MHz */
    register_write(TIMER1_CC0, TICK_MS * 1000);
    register_write(TIMER1_SHORTS, TIMER_COMPARE0_CLEARS);
    register_write(TIMER1_INTENSET, TIMER_INT_COMPARE0);
    register_write(TIMER1_START, 1);
    nvic_enable(TIMER1_IRQ);
}

static void start_led(void)
{
    register_write(GPIO_OUTCLR, 1U << nrf_wiring.led_row | 1U << nrf_wiring.led_column);
    register_write(GPIO_PIN_CNF(nrf_wiring.led_row), PIN_OUTPUT);
    register_write(GPIO_PIN_CNF(nrf_wiring.led_column), PIN_OUTPUT);
}

void chip_set_led(bool lit)
{
    register_write(lit ? GPIO_OUTSET : GPIO_OUTCLR, 1U << nrf_wiring.led_row);
}

__attribute__((weak)) void nrf_prepare_pins(void)
{
}

void chip_start(void)
{
    nrf_prepare_chip();
    nrf_prepare_pins();

    /* Without the crystal the chip stays on its RC oscillator: as fast, but less exact. */
    register_write(CLOCK_HFCLKSTARTED, 0);
    register_write(CLOCK_HFCLKSTART, 1);
    register_wait(CLOCK_HFCLKSTARTED, 1, 1);
    start_serial();
    start_led();
    start_timer();
}

__attribute__((weak)) bool nrf_refresh_display(void)
{
    return true;
}

void nrf51_timer_interrupt(void)
{
    if (!nrf_refresh_display())
        return;
    register_write(TIMER1_COMPARE0, 0);
    /* Read it back, or the write may land after the return and the interrupt come again. */
    register_read(TIMER1_COMPARE0);
    cortex_m_tick();
}

void nrf51_serial_interrupt(void)
{
    if (register_read(UART_ERROR)) {
        register_write(UART_ERROR, 0);
        register_write(UART_ERRORSRC, register_read(UART_ERRORSRC));
        kernel_input_lost();
    }
    while (register_read(UART_RXDRDY)) {
        if (kernel_input_room() == 0) {
            nvic_disable(UART0_IRQ);
            return;
        }
        /* Clear first: reading RXD raises the event again if the FIFO holds more. */
        register_write(UART_RXDRDY, 0);
        kernel_input((uint8_t)register_read(UART_RXD));
    }
}

void board_serial_resume(void)
{
    nvic_enable(UART0_IRQ);
}

void board_serial_write(uint8_t byte)
{
    register_write(UART_TXDRDY, 0);
    register_write(UART_TXD, byte);
    while (!register_read(UART_TXDRDY))
        continue;
}

/* board_serial_write has already waited. */
void chip_drain_serial(void)
{
}
