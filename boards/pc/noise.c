#include "boards/pc/pc.h"

uint32_t board_noise(void)
{
    return (uint32_t)cpu_cycles();
}
