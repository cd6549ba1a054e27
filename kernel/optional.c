/* What holds where a board leaves out an optional function of board.h. */
#include "boards/board.h"

__attribute__((weak)) const struct console_size *board_screen(void)
{
    return NULL;
}

__attribute__((weak)) const struct console_size *board_screen_in_use(void)
{
    return NULL;
}

__attribute__((weak)) const char *board_led_obstacle(void)
{
    return NULL;
}

/* RAM comes up differently at each power-on, and the end of the pool is the last to be written. */
__attribute__((weak)) uint32_t board_noise(void)
{
    enum { MOST_BYTES = 4096 };
    struct memory pool = board_pool();
    uint32_t noise = board_milliseconds();
    for (unsigned i = pool.size - smaller(pool.size, MOST_BYTES); i < pool.size; i++)
        noise = noise * 33 + pool.start[i];
    return noise;
}
