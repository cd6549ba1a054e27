/* The console's bytes, through the two bulk endpoints. */
#include "boards/board.h"
#include "boards/pico/usb.h"

/* A host that takes nothing for this long has gone, or been suspended. */
enum { PATIENCE_MS = 1000 };

/* The indexes wrap by themselves. A byte stays in the ring until the host has acknowledged it. */
static volatile struct {
    uint8_t head, tail;
    uint8_t in_flight;
    bool unended; /* the last packet was full, so the host is waiting for more */
    bool listening;
    bool given_up; /* until the host takes a packet */
    uint8_t bytes[256];
} output;

/* The packet in DATA_OUT's buffer. The host gets NAKs until the kernel has taken all of it. */
static struct {
    uint8_t next, size;
} input;

static uint8_t unsent(void)
{
    return (uint8_t)(output.head - output.tail);
}

/* Returns false if the host is not there to bring it down to `most`. */
static bool wait_until_unsent(unsigned most)
{
    for (unsigned start = board_milliseconds(); output.listening && unsent() > most;) {
        if (output.given_up || board_milliseconds() - start >= PATIENCE_MS) {
            output.given_up = true;
            return false;
        }
        __asm__ volatile("wfi");
    }
    return output.listening;
}

void usb_serial_write(uint8_t byte)
{
    if (wait_until_unsent(UINT8_MAX - 1)) {
        output.bytes[output.head] = byte;
        output.head++;
    }
}

void usb_serial_drain(void)
{
    wait_until_unsent(0);
}

/* Old output is not kept for the next terminal, which may echo it back as commands. */
void usb_serial_set_listening(bool listening)
{
    bool carries_on = listening && output.listening && !output.given_up;
    if (!carries_on) {
        output.tail = output.head;
        output.in_flight = 0;
    }
    output.listening = listening;
    output.given_up = false;
}

void usb_serial_sent(void)
{
    output.tail = (uint8_t)(output.tail + output.in_flight);
    output.given_up = false;
}

void usb_serial_received(void)
{
    input.next = 0;
    input.size = (uint8_t)usb_packet_size(DATA_OUT);
    output.listening = true; /* for terminals that never raise DTR */
}

static void send_packet(void)
{
    unsigned size = smaller(unsent(), PACKET_SIZE);
    for (unsigned i = 0; i < size; i++)
        usb_buffer(DATA_IN)[i] = output.bytes[(uint8_t)(output.tail + i)];
    output.in_flight = (uint8_t)size;
    output.unended = size == PACKET_SIZE;
    usb_submit(DATA_IN, size);
}

void usb_serial_poll(bool frame_began)
{
    /* Erratum E15: a bulk packet offered in the last 200 us of a frame can hang the controller. */
    if (frame_began && usb_is_idle(DATA_IN) && (unsent() > 0 || output.unended))
        send_packet();

    while (input.next < input.size && kernel_input_room() > 0)
        kernel_input(usb_buffer(DATA_OUT)[input.next++]);
    if (input.next == input.size && usb_is_idle(DATA_OUT))
        usb_submit(DATA_OUT, PACKET_SIZE);
}
