#pragma once

#include "boards/pico/rp2040.h"

enum { CONTROL_INTERFACE, DATA_INTERFACE, INTERFACES };

struct usb_bytes {
    const uint8_t *start;
    unsigned size;
};

extern uint8_t usb_serial_number[FLASH_ID_SIZE];
/* Starts at NULL if there is no such descriptor. A string lasts until the next call. */
struct usb_bytes usb_descriptor(unsigned type, unsigned index);
