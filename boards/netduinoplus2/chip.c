#include "boards/stm32/f4.h"

enum { HEADER_POWER_PIN = 2 };

const char board_name[] = "netduinoplus2";

/* The headers' power pins are switched, and off from reset. */
void f4_start_board(void)
{
    f4_drive_pin(PORT_B, HEADER_POWER_PIN, true);
}
