#include "kernel/console/echo.h"

#include "boards/board.h"
#include "kernel/console/input.h"
#include "kernel/console/output.h"

#define BYTES(a, b, c, d) ((uint32_t)(a) << 24 | (b) << 16 | (c) << 8 | (d))

static enum { UNSUSPECTING, PROBED, FOUND } state;

int echo_watch_key(unsigned timeout_ms)
{
    if (state == FOUND) {
        state = UNSUSPECTING;
        input_drain();
    }
    int key = input_key(timeout_ms);
    if (key < 0)
        return key;

    /* Our CRLF comes back doubled from a tty in its default mode, and spelt out from a raw one. */
    uint32_t recent = input_recent();
    if (recent << 8 == BYTES('\r', '\n', '\r', 0) || recent == BYTES('^', 'M', '^', 'J')) {
        board_serial_write('\0');
        board_serial_write('\0');
        state = PROBED;
    } else if (state == PROBED && recent == BYTES('^', '@', '^', '@')) {
        state = FOUND;
        return KEY_ECHO;
    }
    return key;
}

void echo_explain(void)
{
    console_print(
        MESSAGE("\nerror: the host echoes what it is sent; run stty -F PORT raw -echo\n"));
}
