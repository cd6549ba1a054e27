#include "boards/board.h"
#include "boards/stm32/stm32.h"

#define RCC_APB2ENR 0x40021018U
#define GPIOA_CRH   0x40010804U /* four bits for each of pins 8 to 15 */
#define GPIOA_BSRR  0x40010810U
#define GPIOC_CRH   0x40011004U
#define GPIOC_BSRR  0x40011010U

#define CFGR_PLL_FROM_PREDIV (1U << 16) /* the crystal: PREDIV1 is 1 after reset */
#define CFGR_PLL_TIMES(n)    (((n)-2U) << 18)
#define APB2_GPIOA           (1U << 2)
#define APB2_GPIOC           (1U << 4)
#define APB2_USART1          (1U << 14)

#define CRH_PIN(pin, mode) ((mode) << 4 * ((pin)-8))
#define PLAIN_OUTPUT       0x2U /* push-pull, 2 MHz */
#define ALTERNATE_OUTPUT   0xAU /* likewise */
#define PULLED_INPUT       0x8U /* up or down, as the pin's output bit says */

enum { TX_PIN = 9, RX_PIN = 10, LED_PIN = 9 /* of port C: the green LD3 */ };

const char board_name[] = "stm32vldiscovery";

/* At 24 MHz this chip needs no flash wait states and no bus dividers. */
bool chip_prepare_full_speed(void)
{
    register_write(RCC_CFGR, CFGR_PLL_FROM_PREDIV | CFGR_PLL_TIMES(3));
    return true;
}

void chip_connect_serial(void)
{
    register_change(RCC_APB2ENR, 0, APB2_GPIOA | APB2_GPIOC | APB2_USART1);
    register_read(RCC_APB2ENR); /* lets the clocks arrive */
    register_write(GPIOA_BSRR, 1U << RX_PIN);
    register_change(GPIOA_CRH, CRH_PIN(TX_PIN, 0xFU) | CRH_PIN(RX_PIN, 0xFU),
                    CRH_PIN(TX_PIN, ALTERNATE_OUTPUT) | CRH_PIN(RX_PIN, PULLED_INPUT));
    register_change(GPIOC_CRH, CRH_PIN(LED_PIN, 0xFU), CRH_PIN(LED_PIN, PLAIN_OUTPUT));
}

void chip_set_led(bool lit)
{
    register_write(GPIOC_BSRR, bsrr_bit(LED_PIN, lit));
}
