#include "boards/board.h"
#include "kernel/console/input.h"
#include "kernel/link/frame.h"
#include "kernel/parts.h"

/* Answers any frame with the same whole REPLY_NO_LINK, so that no framing code is needed. */
void link_serve(void)
{
    static const uint8_t refusal[] = {
        FRAME_ESCAPE, FRAME_START, REPLY_NO_LINK, 0,         0x15, 0x07,
        0x8A,         0x91,        FRAME_ESCAPE,  FRAME_END,
    };
    for (unsigned i = 0; i < sizeof refusal; i++)
        board_serial_write(refusal[i]);
    input_reset();
    input_drain();
}
