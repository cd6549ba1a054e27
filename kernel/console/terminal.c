#include "kernel/console/terminal.h"

#include "kernel/console/input.h"
#include "kernel/console/output.h"
#include "kernel/console/prompt.h"

static bool end_pending; /* Ctrl-D came after some text, which was delivered first */

/* One step can print for minutes at this speed, so the check for Ctrl-C cannot wait for its end. */
static void put_unless_stopped(struct sink *sink, uint8_t byte)
{
    (void)sink;
    if (!input_stop_pending())
        console_put(byte);
}

static void flush_terminal(struct channel *channel)
{
    (void)channel;
}

static int read_terminal(struct channel *channel, const uint8_t **bytes)
{
    (void)channel;
    if (end_pending) {
        end_pending = false;
        return CHANNEL_END;
    }
    unsigned length = 0;
    int ending = input_take_stop() ? CTRL('C') : prompt_read_input(bytes, &length);
    if (input_link_calling())
        return CHANNEL_CLOSED;
    if (ending == CTRL('C'))
        return CHANNEL_INTERRUPTED;
    end_pending = ending == CTRL('D') && length > 0;
    return (int)length;
}

static bool terminal_stop_requested(struct channel *channel, unsigned wait_ms)
{
    (void)channel;
    return input_wait_for_stop(wait_ms);
}

struct channel *terminal_open(void)
{
    static struct channel terminal = {
        .out.overflow = put_unless_stopped,
        .is_screen = true,
        .flush = flush_terminal,
        .read = read_terminal,
        .stop_requested = terminal_stop_requested,
    };
    end_pending = false;
    return &terminal;
}
