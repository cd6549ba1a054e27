#include "boards/stm32/f4.h"

const char board_name[] = "nucleo-f4";

void f4_start_board(void)
{
}
