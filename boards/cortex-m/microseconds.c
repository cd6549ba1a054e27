/* A fine clock for a chip that has only its tick's timer. */
#include "boards/board.h"
#include "boards/cortex-m/cortex-m.h"

unsigned board_microseconds(void)
{
    for (;;) {
        unsigned milliseconds = board_milliseconds();
        unsigned since_tick = chip_microseconds_since_tick();
        if (milliseconds == board_milliseconds())
            return milliseconds * 1000 + since_tick;
    }
}
