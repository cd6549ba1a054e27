/* For a board with no PIN_SOURCES. Without a pinout, the kernel calls only the clock. */
#include "boards/board.h"

const struct pinout *board_pinout(void)
{
    return NULL;
}

const char *board_pin_user(unsigned pin)
{
    (void)pin;
    return NULL;
}

void board_set_pin(unsigned pin, enum pin_mode mode)
{
    (void)pin;
    (void)mode;
}

bool board_read_pin(unsigned pin)
{
    (void)pin;
    return false;
}

__attribute__((weak)) void board_lend_led(bool lent)
{
    (void)lent;
}

__attribute__((weak)) unsigned board_microseconds(void)
{
    return 1000 * board_milliseconds();
}
