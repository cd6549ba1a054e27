/* The RP2040's USB controller as a full-speed device, with one buffer for each endpoint. */
#include "boards/pico/usb_port.h"

#define USB_RAM                  0x50100000U               /* starts with the last SETUP packet */
#define ENDPOINT_CONTROL(number) (USB_RAM + 4U * (number)) /* endpoint 0 has none */
#define BUFFER_CONTROL(number)   (USB_RAM + 0x80U + 4U * (number))
#define BUFFERS_AT               0x100U

#define ENDPOINT_ENABLE  (1U << 31 | 1U << 29) /* with an interrupt for each buffer */
#define ENDPOINT_TYPE_AT 26

#define BUFFER_SIZE      0x3FFU
#define BUFFER_AVAILABLE (1U << 10)
#define BUFFER_STALL     (1U << 11)
#define BUFFER_DATA1     (1U << 13)
#define BUFFER_FULL      (1U << 15)

#define USB_ADDRESS      0x50110000U
#define USB_MAIN_CTRL    0x50110040U
#define USB_SOF_RD       0x50110048U /* reading it clears INT_FRAME */
#define USB_SIE_CTRL     0x5011004CU
#define USB_SIE_STATUS   0x50110050U /* a 1 clears an event */
#define USB_BUFF_STATUS  0x50110058U /* a bit for each endpoint that is done; a 1 clears it */
#define USB_STALL_ARM    0x50110068U /* lets endpoint 0 stall, until the next SETUP */
#define USB_MUXING       0x50110074U
#define USB_PWR          0x50110078U
#define USB_PHY_DIRECT   0x5011007CU
#define USB_PHY_OVERRIDE 0x50110080U
#define USB_INTE         0x50110090U
#define USB_INTS         0x50110098U

#define MAIN_ENABLE        1U
#define SIE_PULL_UP        (1U << 16)
#define SIE_EP0_INTERRUPTS (1U << 29)
#define STATUS_LINE_IDLE   (1U << 2) /* clear during a reset */
#define STATUS_CONNECTED   (1U << 16)
#define STATUS_SETUP       (1U << 17)
#define STATUS_BUS_RESET   (1U << 19)
#define MUX_TO_PHY         (1U << 3 | 1U << 0)
#define MUX_TO_GPIO        (1U << 3 | 1U << 2)
#define PWR_ASSUME_VBUS    (1U << 3 | 1U << 2) /* the Pico does not wire it to the controller */
#define DIRECT_PULL_UP     (1U << 1)
#define OVERRIDE_PULL_UP   (1U << 2)
#define INT_BUFFER         (1U << 4)
#define INT_BUS_RESET      (1U << 12)
#define INT_SETUP          (1U << 16)
#define INT_FRAME          (1U << 17)

#define TIMER_RAW_LOW 0x40054028U /* microseconds */

#define GPIO_NO_OUTPUT  (2U << 12)
#define GPIO_READS_HIGH (3U << 16)

static struct {
    bool data1, submitted, halted;
} endpoints[DATA_OUT + 1];

static uint32_t frame_began_us;

void usb_start(void)
{
    blocks_restart(BLOCK_TIMER);
    for (uint32_t offset = 0; offset < BUFFERS_AT; offset += 4)
        register_write(USB_RAM + offset, 0);
    register_write(USB_MUXING, MUX_TO_PHY);
    register_write(USB_PWR, PWR_ASSUME_VBUS);
    register_write(USB_MAIN_CTRL, MAIN_ENABLE);
    register_write(USB_INTE, INT_BUFFER | INT_BUS_RESET | INT_SETUP | INT_FRAME);
    register_write(USB_SIE_CTRL, SIE_EP0_INTERRUPTS | SIE_PULL_UP);
    nvic_enable(USB_IRQ);
}

void usb_set_address(unsigned address)
{
    register_write(USB_ADDRESS, address);
}

/* Endpoint 0 has one buffer for both directions. */
static uint32_t buffer_offset(enum endpoint endpoint)
{
    return BUFFERS_AT + (endpoint == CONTROL_OUT ? 0U : endpoint) * PACKET_SIZE;
}

volatile uint8_t *usb_buffer(enum endpoint endpoint)
{
    return (volatile uint8_t *)(uintptr_t)(USB_RAM + buffer_offset(endpoint));
}

/* Erratum E2 rules out EP_ABORT, but a host does not use an endpoint while it resets it. */
static void take_back(enum endpoint endpoint, bool data1)
{
    register_write(BUFFER_CONTROL(endpoint), 0);
    endpoints[endpoint].data1 = data1;
    endpoints[endpoint].submitted = endpoints[endpoint].halted = false;
}

void usb_reset_endpoint(enum endpoint endpoint, bool enabled)
{
    uint32_t type = endpoint == NOTIFY_IN ? INTERRUPT : BULK;
    take_back(endpoint, false);
    register_write(ENDPOINT_CONTROL(endpoint), (enabled ? ENDPOINT_ENABLE : 0) |
                                                   type << ENDPOINT_TYPE_AT |
                                                   buffer_offset(endpoint));
}

void usb_halt(enum endpoint endpoint)
{
    if (endpoint <= CONTROL_OUT)
        register_write(SET_BITS(USB_STALL_ARM), 1U << endpoint);
    register_write(BUFFER_CONTROL(endpoint), BUFFER_STALL);
    endpoints[endpoint].halted = true;
}

bool usb_is_halted(enum endpoint endpoint)
{
    return endpoints[endpoint].halted;
}

bool usb_is_idle(enum endpoint endpoint)
{
    return !endpoints[endpoint].submitted && !endpoints[endpoint].halted;
}

void usb_submit(enum endpoint endpoint, unsigned size)
{
    uint32_t control = size | (endpoint % 2 == 0 ? BUFFER_FULL : 0) |
                       (endpoints[endpoint].data1 ? BUFFER_DATA1 : 0);
    endpoints[endpoint].data1 = !endpoints[endpoint].data1;
    endpoints[endpoint].submitted = true;
    /* The controller has a slower clock, and must not see AVAILABLE before the other bits. */
    register_write(BUFFER_CONTROL(endpoint), control);
    spin_cycles(12);
    register_write(BUFFER_CONTROL(endpoint), control | BUFFER_AVAILABLE);
}

static bool is_done(enum endpoint endpoint)
{
    return register_read(USB_BUFF_STATUS) >> endpoint & 1;
}

/* Without EP_ABORT, only waiting tells whether the packet was already on its way. */
void usb_withdraw(enum endpoint endpoint)
{
    enum { LONGEST_TRANSACTION_US = 100 };
    if (!endpoints[endpoint].submitted || endpoints[endpoint].halted)
        return;
    register_write(BUFFER_CONTROL(endpoint), 0);
    spin_cycles(LONGEST_TRANSACTION_US * CPU_MHZ);
    if (!is_done(endpoint))
        take_back(endpoint, !endpoints[endpoint].data1);
}

unsigned usb_packet_size(enum endpoint endpoint)
{
    return register_read(BUFFER_CONTROL(endpoint)) & BUFFER_SIZE;
}

/*
 * Erratum E5: before revision B2, the controller comes out of a bus reset only after 800 us of idle
 * bus, which a busy hub never gives. So show it an idle bus, through the debugging input on GP15.
 */
static void fake_idle_bus(void)
{
    /* A reset lasts up to some 50 ms, and each of these waits for at least 5. */
    for (unsigned waits = 0; waits < 20; waits++)
        if (register_wait(USB_SIE_STATUS, STATUS_LINE_IDLE, STATUS_LINE_IDLE))
            break;
    register_write(GPIO_CTRL(DEBUG_DP_PIN), GPIO_READS_HIGH | GPIO_NO_OUTPUT | FUNCTION_USB_DEBUG);
    register_write(SET_BITS(USB_PHY_DIRECT), DIRECT_PULL_UP);
    register_write(SET_BITS(USB_PHY_OVERRIDE), OVERRIDE_PULL_UP);
    register_write(USB_MUXING, MUX_TO_GPIO);
    spin_cycles(1000 * CPU_MHZ);
    register_wait(USB_SIE_STATUS, STATUS_CONNECTED, STATUS_CONNECTED);
    register_write(USB_MUXING, MUX_TO_PHY);
    register_write(CLEAR_BITS(USB_PHY_OVERRIDE), OVERRIDE_PULL_UP);
    register_write(GPIO_CTRL(DEBUG_DP_PIN), FUNCTION_NONE);
}

struct usb_events usb_pending_events(void)
{
    uint32_t events = register_read(USB_INTS);
    return (struct usb_events){.bus_reset = events & INT_BUS_RESET, .setup = events & INT_SETUP};
}

void usb_accept_bus_reset(void)
{
    register_write(USB_SIE_STATUS, STATUS_BUS_RESET);
    take_back(CONTROL_IN, true);
    take_back(CONTROL_OUT, true);
    if (has_erratum_e5())
        fake_idle_bus();
}

const volatile struct usb_request *usb_accept_setup(void)
{
    register_write(USB_SIE_STATUS, STATUS_SETUP);
    take_back(CONTROL_IN, true);
    take_back(CONTROL_OUT, true);
    return (const volatile struct usb_request *)(uintptr_t)USB_RAM;
}

bool usb_has_finished(enum endpoint endpoint)
{
    if (!is_done(endpoint))
        return false;
    register_write(USB_BUFF_STATUS, 1U << endpoint);
    bool wanted = endpoints[endpoint].submitted;
    endpoints[endpoint].submitted = false;
    if (wanted && endpoint == CONTROL_OUT)
        take_back(CONTROL_IN, true); /* the rest of a reply that the host has cut short */
    return wanted;
}

uint32_t usb_microseconds(void)
{
    return register_read(TIMER_RAW_LOW);
}

void usb_note_frame(uint32_t earliest_us)
{
    if (register_read(USB_INTS) & INT_FRAME) {
        register_read(USB_SOF_RD);
        frame_began_us = earliest_us;
    }
}

/* A frame that began while interrupts were masked may be nearly over. */
void usb_skip_frame(void)
{
    register_read(USB_SOF_RD);
}

/*
 * Erratum E15: a bulk packet offered in the last 200 us of a frame can hang the controller. We stop
 * 150 us sooner, since the code on either side of this test may have to come from flash.
 */
bool usb_frame_has_room(void)
{
    enum { LAST_OFFER_US = 650 };
    return usb_microseconds() - frame_began_us < LAST_OFFER_US;
}
