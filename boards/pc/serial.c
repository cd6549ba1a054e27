/* COM1: a 16550 or one of its forerunners, if the machine has one. */
#include "boards/pc/pc.h"
#include "boards/pc/typing.h"

enum {
    DATA = 0x3F8,             /* or the divisor's low byte */
    INTERRUPT_ENABLE = 0x3F9, /* or its high byte */
    FIFO_CONTROL = 0x3FA,
    LINE_CONTROL = 0x3FB,
    MODEM_CONTROL = 0x3FC,
    LINE_STATUS = 0x3FD,
};

enum {
    ON_RECEIVE = 0x01,
    FIFO_ON_TRIGGER_8 = 0x81,
    EIGHT_N_ONE = 0x03,
    DIVISOR_ACCESS = 0x80,
    DTR_RTS_OUT2 = 0x0B, /* OUT2 connects the interrupt line */
};

enum { DATA_READY = 0x01, RECEIVE_ERRORS = 0x1E, CAN_SEND = 0x20, ALL_SENT = 0x40 };

static bool present;

/* Any read of the status clears its error bits, so each one must look at them. */
static uint8_t line_status(void)
{
    uint8_t status = port_read(LINE_STATUS);
    if (status & RECEIVE_ERRORS)
        kernel_input_lost();
    return status;
}

void serial_start(void)
{
    port_write(LINE_CONTROL, DIVISOR_ACCESS);
    port_write(DATA, 1); /* 115200 baud */
    port_write(INTERRUPT_ENABLE, 0);
    port_write(LINE_CONTROL, EIGHT_N_ONE);
    present = port_read(LINE_CONTROL) == EIGHT_N_ONE;
    if (!present)
        return;
    port_write(INTERRUPT_ENABLE, 0);
    /* Turning the FIFO on empties the receiver. */
    if (port_read(LINE_STATUS) & DATA_READY && kernel_input_room() > 0)
        typing_send_from_serial(port_read(DATA));
    port_write(FIFO_CONTROL, FIFO_ON_TRIGGER_8);
    port_write(MODEM_CONTROL, DTR_RTS_OUT2);
    board_serial_resume();
}

bool serial_is_present(void)
{
    return present;
}

void serial_interrupt(void)
{
    while (present && line_status() & DATA_READY) {
        if (kernel_input_room() == 0) {
            port_write(INTERRUPT_ENABLE, 0);
            return;
        }
        typing_send_from_serial(port_read(DATA));
    }
}

void board_serial_resume(void)
{
    if (present)
        port_write(INTERRUPT_ENABLE, ON_RECEIVE);
}

void board_serial_write(uint8_t byte)
{
    if (!present)
        return;
    while (!(line_status() & CAN_SEND))
        continue;
    port_write(DATA, byte);
}

void serial_drain(void)
{
    while (present && !(line_status() & ALL_SENT))
        continue;
}
