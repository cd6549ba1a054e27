#include "boards/pico/usb.h"

/* After a flash erase several events can be waiting, so take them in the order of their causes. */
void usb_interrupt(void)
{
    uint32_t entered_us = usb_microseconds();
    struct usb_events events = usb_pending_events();
    if (usb_has_finished(DATA_IN))
        usb_serial_sent();
    if (usb_has_finished(DATA_OUT))
        usb_serial_received();
    if (usb_has_finished(CONTROL_IN))
        usb_control_sent();
    if (usb_has_finished(CONTROL_OUT))
        usb_control_received();
    if (events.bus_reset) {
        usb_control_reset();
        usb_accept_bus_reset();
    }
    if (events.setup)
        usb_control_begin(usb_accept_setup());

    /* Last, so that a frame which began during all that is not thought younger than it is. */
    usb_note_frame(entered_us);
    if (usb_is_configured())
        usb_serial_poll();
}
