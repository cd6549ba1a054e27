/* What the STM32F4 drivers and boards share. */
#pragma once

#include "boards/board.h"
#include "boards/stm32/stm32.h"

#define RCC_AHB1ENR 0x40023830U /* a bit for each GPIO port */
#define RCC_APB1ENR 0x40023840U
#define RCC_APB2ENR 0x40023844U

#define FLASH_ACR 0x40023C00U
#define ACR_ICEN  (1U << 9)  /* the instruction cache */
#define ACR_DCEN  (1U << 10) /* the data cache */
#define ACR_DCRST (1U << 12) /* empties it, while it is off */

#define GPIO_MODER(port) (0x40020000U + 0x400U * (port)) /* two bits a pin */
#define GPIO_PUPDR(port) (GPIO_MODER(port) + 0x0CU)      /* two bits a pin */
#define GPIO_IDR(port)   (GPIO_MODER(port) + 0x10U)
#define GPIO_BSRR(port)  (GPIO_MODER(port) + 0x18U)
#define GPIO_AFRL(port)  (GPIO_MODER(port) + 0x20U) /* four bits for each of pins 0 to 7 */
#define GPIO_AFRH(port)  (GPIO_MODER(port) + 0x24U) /* and 8 to 15 */

#define MODE_OUTPUT    1U
#define MODE_ALTERNATE 2U
#define MODE_ANALOG    3U
#define PULL_UP        1U

enum { PORT_A, PORT_B, PORT_C };
enum { TX_PIN = 2, RX_PIN = 3 }; /* of port A */

/* As board.h's calls number it. */
#define F4_PIN(port, pin) ((port)*16 + (pin))

void f4_start_port(unsigned port);
/* Makes the pin an output. */
void f4_drive_pin(unsigned port, unsigned pin, bool high);
/* Each board provides this, for any pins besides the console's and the LED's. */
void f4_start_board(void);
