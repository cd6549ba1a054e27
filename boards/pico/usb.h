/* A USB serial port (CDC-ACM). All of it runs in the USB interrupt, but for the first four calls.
 */
#pragma once

#include "boards/pico/rp2040.h"

void usb_start(void);
/* Call before unmasking interrupts that were masked for long. */
void usb_skip_frame(void);
/* These two wait for a host that is listening, but not for ever. */
void usb_serial_write(uint8_t byte);
void usb_serial_drain(void);

/* usb_port.c: the controller. */

/* Numbered as the controller does: twice the endpoint's number, and one more for OUT. */
enum endpoint { CONTROL_IN, CONTROL_OUT, NOTIFY_IN, DATA_IN = 4, DATA_OUT };
enum { NOTIFY_IN_ADDRESS = 0x81, DATA_IN_ADDRESS = 0x82, DATA_OUT_ADDRESS = 0x02 };
enum { PACKET_SIZE = 64, BULK = 2, INTERRUPT = 3 };

void usb_interrupt(void);
void usb_set_address(unsigned address);
/* Enables an endpoint or not. Either way it has no packet and no halt, and starts with DATA0. */
void usb_reset_endpoint(enum endpoint endpoint, bool enabled);
void usb_halt(enum endpoint endpoint);
bool usb_is_halted(enum endpoint endpoint);
/* Whether it is neither halted nor has a buffer whose end is yet to be reported. */
bool usb_is_idle(enum endpoint endpoint);
volatile uint8_t *usb_buffer(enum endpoint endpoint);
/* Gives the buffer to the controller, to send `size` bytes or to receive up to that many. */
void usb_submit(enum endpoint endpoint, unsigned size);
/* The size of the packet that has just been sent or received. */
unsigned usb_packet_size(enum endpoint endpoint);

/* usb_control.c: requests on endpoint 0. */

struct usb_request {
    uint8_t type, code;
    uint16_t value, index, length;
};

void usb_control_reset(void);
void usb_control_begin(const volatile struct usb_request *request);
void usb_control_sent(void);
void usb_control_received(void);
bool usb_is_configured(void);

/* usb_descriptors.c */

enum { CONTROL_INTERFACE, DATA_INTERFACE, INTERFACES };

struct usb_bytes {
    const uint8_t *start;
    unsigned size;
};

extern uint8_t usb_serial_number[FLASH_ID_SIZE];
/* Starts at NULL if there is no such descriptor. A string lasts until the next call. */
struct usb_bytes usb_descriptor(unsigned type, unsigned index);

/* usb_serial.c: the console's bytes. */

void usb_serial_set_listening(bool listening);
void usb_serial_sent(void);
void usb_serial_received(void);
void usb_serial_poll(bool frame_began);
