/* For a board whose board.mk does not say STORE := flash. The store then stays in RAM. */
#include "boards/board.h"

struct flash board_flash(void)
{
    return (struct flash){0};
}

void board_flash_erase(unsigned offset)
{
    (void)offset;
}

void board_flash_write(unsigned offset, uint32_t word)
{
    (void)offset;
    (void)word;
}
