/* The interrupts before the USART's are never enabled, so code takes the room of their vectors. */
*string.o(.text)
. = 4 * (16 + USART_IRQ);
KEEP(*(.vectors.chip))
