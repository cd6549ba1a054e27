/* The clock tree and pins of an STM32F4 whose console is USART2. chip.h gives the factors. */
#include "boards/stm32/f4.h"

#define RCC_PLLCFGR 0x40023804U
#define APB1_USART2 (1U << 17)

#define PLL_FIELDS   0x0F437FFFU /* the other bits are reserved, and must keep their values */
#define PLL_M(n)     (n)
#define PLL_N(n)     ((n) << 6)
#define PLL_P(n)     (((n) / 2 - 1) << 16)
#define PLL_FROM_HSE (1U << 22)
#define PLL_Q(n)     ((n) << 24)

/* The fields take 0 for no division, and from 4 up for 2, 4 and so on. */
#define CFGR_APB1(divisor) ((divisor) == 1 ? 0 : (3U + (divisor) / 2) << 10)
#define CFGR_APB2(divisor) ((divisor) == 1 ? 0 : (3U + (divisor) / 2) << 13)

#define ACR_LATENCY_MASK 7U
#define ACR_WAIT_STATES  ((CPU_HZ - 1U) / 30000000) /* at 2.7 V or more */

#define AF_USART2 7U

enum { MHZ = 1000000, VCO_MHZ = 336, VCO_BY_48_MHZ = 7 };

#define BOTH_PINS(value, bits) ((value) << (bits)*TX_PIN | (value) << (bits)*RX_PIN)

/* The PLL runs from 1 MHz. From reset, each chip's regulator allows the speed that we ask of it. */
bool chip_prepare_full_speed(void)
{
    uint32_t source = HAS_CRYSTAL ? PLL_FROM_HSE : 0;
    register_change(RCC_PLLCFGR, PLL_FIELDS,
                    source | PLL_M(PLL_SOURCE_HZ / MHZ) | PLL_N(VCO_MHZ) |
                        PLL_P(VCO_MHZ / (CPU_HZ / MHZ)) | PLL_Q(VCO_BY_48_MHZ));
    register_write(RCC_CFGR, CFGR_APB1(CPU_HZ / USART_BUS_HZ) | CFGR_APB2(CPU_HZ / APB2_HZ));
    /* Not the prefetch, which revision A of the F405 lacks. */
    register_write(FLASH_ACR, ACR_ICEN | ACR_DCEN | ACR_WAIT_STATES);
    return register_wait(FLASH_ACR, ACR_LATENCY_MASK, ACR_WAIT_STATES);
}

void f4_start_port(unsigned port)
{
    register_change(RCC_AHB1ENR, 0, 1U << port);
    register_read(RCC_AHB1ENR); /* lets the clock arrive */
}

void f4_drive_pin(unsigned port, unsigned pin, bool high)
{
    f4_start_port(port);
    register_write(GPIO_BSRR(port), bsrr_bit(pin, high));
    register_change(GPIO_MODER(port), 3U << 2 * pin, MODE_OUTPUT << 2 * pin);
}

void chip_connect_serial(void)
{
    register_change(RCC_APB1ENR, 0, APB1_USART2);
    f4_start_port(PORT_A);
    /* The debugger's pins are on this port too, so leave the other bits alone. */
    register_change(GPIO_AFRL(PORT_A), BOTH_PINS(0xFU, 4), BOTH_PINS(AF_USART2, 4));
    register_change(GPIO_PUPDR(PORT_A), BOTH_PINS(3U, 2), BOTH_PINS(PULL_UP, 2));
    register_change(GPIO_MODER(PORT_A), BOTH_PINS(3U, 2), BOTH_PINS(MODE_ALTERNATE, 2));
    f4_drive_pin(PORT_A, LED_PIN, false);
    f4_start_board();
}

void chip_set_led(bool lit)
{
    register_write(GPIO_BSRR(PORT_A), bsrr_bit(LED_PIN, lit));
}
