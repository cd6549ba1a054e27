#include "boards/board.h"
#include "boards/stm32/stm32.h"

#define RCC_PLLCFGR 0x40023804U
#define RCC_AHB1ENR 0x40023830U
#define RCC_APB1ENR 0x40023840U
#define FLASH_ACR   0x40023C00U
#define GPIOA_MODER 0x40020000U /* two bits a pin */
#define GPIOA_PUPDR 0x4002000CU /* two bits a pin */
#define GPIOA_AFRL  0x40020020U /* four bits for each of pins 0 to 7 */

#define PLL_FIELDS   0x0F437FFFU /* the other bits are reserved, and must keep their values */
#define PLL_M(n)     (n)
#define PLL_N(n)     ((n) << 6)
#define PLL_P(n)     (((n) / 2 - 1) << 16)
#define PLL_FROM_HSE (1U << 22)
#define PLL_Q(n)     ((n) << 24)

#define CFGR_APB1_BY_4 (5U << 10) /* 42 MHz, its most */
#define CFGR_APB2_BY_2 (4U << 13) /* 84 MHz, likewise */
#define AHB1_GPIOA     (1U << 0)
#define APB1_USART2    (1U << 17)

#define ACR_LATENCY_MASK 7U
#define ACR_WAIT_STATES  5U        /* for 168 MHz at 2.7 V or more */
#define ACR_CACHES       (3U << 9) /* not the prefetch, which revision A of the chip lacks */

#define MODE_ALTERNATE 2U
#define PULL_UP        1U
#define AF_USART2      7U

enum { TX_PIN = 2, RX_PIN = 3 };

#define BOTH_PINS(value, bits) ((value) << (bits)*TX_PIN | (value) << (bits)*RX_PIN)

const char board_name[] = "netduinoplus2";

/* 25 MHz / 25 * 336 / 2 is 168 MHz. The regulator is in its faster scale from reset. */
bool chip_prepare_full_speed(void)
{
    register_change(RCC_PLLCFGR, PLL_FIELDS,
                    PLL_FROM_HSE | PLL_M(25U) | PLL_N(336U) | PLL_P(2U) | PLL_Q(7U));
    register_write(RCC_CFGR, CFGR_APB1_BY_4 | CFGR_APB2_BY_2);
    register_write(FLASH_ACR, ACR_CACHES | ACR_WAIT_STATES);
    return register_wait(FLASH_ACR, ACR_LATENCY_MASK, ACR_WAIT_STATES);
}

void chip_connect_serial(void)
{
    register_change(RCC_AHB1ENR, 0, AHB1_GPIOA);
    register_change(RCC_APB1ENR, 0, APB1_USART2);
    register_read(RCC_APB1ENR); /* lets the clocks arrive */
    /* The debugger's pins are on this port too, so leave the other bits alone. */
    register_change(GPIOA_AFRL, BOTH_PINS(0xFU, 4), BOTH_PINS(AF_USART2, 4));
    register_change(GPIOA_PUPDR, BOTH_PINS(3U, 2), BOTH_PINS(PULL_UP, 2));
    register_change(GPIOA_MODER, BOTH_PINS(3U, 2), BOTH_PINS(MODE_ALTERNATE, 2));
}
