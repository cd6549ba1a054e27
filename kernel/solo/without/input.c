/* The console of a program that cannot read, which needs neither a ring nor the line editor. */
#include "kernel/console/input.h"

#include "kernel/console/output.h"
#include "kernel/console/terminal.h"
#include "kernel/parts.h"

static volatile struct {
    bool arrived, stopped;
    uint8_t latest;
} keys;

unsigned kernel_input_room(void)
{
    return UINT8_MAX;
}

void kernel_input(uint8_t byte)
{
    keys.arrived = true;
    keys.latest = byte;
    if (byte == CTRL('C'))
        keys.stopped = true;
}

void kernel_input_lost(void)
{
}

bool kernel_input_arrived(void)
{
    bool arrived = keys.arrived;
    keys.arrived = false;
    return arrived;
}

void input_reset(void)
{
    keys.stopped = false;
}

int input_byte(unsigned timeout_ms)
{
    (void)timeout_ms;
    while (keys.latest == 0)
        board_sleep();
    uint8_t byte = keys.latest;
    keys.latest = 0;
    return byte;
}

static void put_unless_stopped(struct sink *sink, uint8_t byte)
{
    (void)sink;
    if (!keys.stopped)
        console_put(byte);
}

static void flush_terminal(struct channel *channel)
{
    (void)channel;
}

/* Nothing in such an image waits here. */
static bool is_stopped(struct channel *channel, unsigned wait_ms)
{
    (void)channel;
    (void)wait_ms;
    return keys.stopped;
}

struct channel *terminal_open(void)
{
    static struct channel terminal = {
        .out.overflow = put_unless_stopped,
        .flush = flush_terminal,
        .stop_requested = is_stopped,
    };
    pins_connect(&terminal);
    return &terminal;
}
