/* A fine clock for both kinds of PC, which have no pins but must still time a `wait`. */
#include "boards/pc/pc.h"

unsigned board_microseconds(void)
{
    /* Where no interrupt comes, this is what moves the clock on. */
    board_milliseconds();
    return clock_microseconds();
}
