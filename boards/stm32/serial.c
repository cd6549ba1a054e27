/* The console's USART, and the order in which the chip is started. */
#include "boards/board.h"
#include "boards/stm32/stm32.h"

#define USART_SR  (USART_BASE + 0x00U)
#define USART_DR  (USART_BASE + 0x04U)
#define USART_BRR (USART_BASE + 0x08U) /* bus clock / baud rate, at 16 samples a bit */
#define USART_CR1 (USART_BASE + 0x0CU)

#define SR_FE   (1U << 1) /* framing error */
#define SR_NE   (1U << 2) /* noise */
#define SR_ORE  (1U << 3) /* overrun */
#define SR_RXNE (1U << 5) /* a byte is in DR */
#define SR_TC   (1U << 6) /* the last byte has left */
#define SR_TXE  (1U << 7) /* DR can take a byte */

#define CR1_RE     (1U << 2)
#define CR1_TE     (1U << 3)
#define CR1_RXNEIE (1U << 5) /* also interrupts on an overrun */
#define CR1_UE     (1U << 13)

#define DBGMCU_CR 0xE0042004U
#define DBG_SLEEP (1U << 0) /* keeps the bus clock on in sleep */

#define SYSTICK_RUN 7U /* enabled, with its interrupt, on the CPU's clock */

#define BAUD_DIVISOR(hz) (((hz) + 115200 / 2) / 115200)
#define TICK_RELOAD(hz)  ((hz) / 1000 * TICK_MS - 1)

CHIP_VECTORS chip_vectors[] = {[USART_IRQ] = stm32_serial_interrupt};

void chip_start(void)
{
    /* Or a debug adapter can fail to attach while we sleep, and the board cannot be flashed again.
     */
    register_change(DBGMCU_CR, 0, DBG_SLEEP);
    bool full_speed = stm32_start_clock();

    chip_connect_serial();
    register_write(USART_BRR, full_speed ? BAUD_DIVISOR(USART_BUS_HZ) : BAUD_DIVISOR(INTERNAL_HZ));
    register_write(USART_CR1, CR1_UE | CR1_TE | CR1_RE | CR1_RXNEIE);
    nvic_enable(USART_IRQ);

    /* NOLINTNEXTLINE(bugprone-branch-clone): the two are equal on some chips */
    uint32_t cpu_hz = stm32_is_emulated() ? EMULATED_HZ : CPU_HZ;
    register_write(SYST_RVR, full_speed ? TICK_RELOAD(cpu_hz) : TICK_RELOAD(INTERNAL_HZ));
    register_write(SYST_CVR, 0);
    register_write(SYST_CSR, SYSTICK_RUN);
}

void stm32_serial_interrupt(void)
{
    for (uint32_t status; (status = register_read(USART_SR)) & (SR_RXNE | SR_ORE);) {
        if (kernel_input_room() == 0) {
            nvic_disable(USART_IRQ);
            return;
        }
        /* Reading SR and then DR also clears the errors. */
        uint8_t byte = (uint8_t)register_read(USART_DR);
        if (status & (SR_ORE | SR_NE | SR_FE))
            kernel_input_lost();
        if ((status & (SR_RXNE | SR_FE)) == SR_RXNE)
            kernel_input(byte);
    }
}

void board_serial_resume(void)
{
    nvic_enable(USART_IRQ);
}

void board_serial_write(uint8_t byte)
{
    while (!(register_read(USART_SR) & SR_TXE))
        continue;
    register_write(USART_DR, byte);
}

void chip_drain_serial(void)
{
    register_wait(USART_SR, SR_TC, SR_TC);
}
