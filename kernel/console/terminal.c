#include "kernel/console/terminal.h"

#include "boards/board.h"
#include "interp/language.h"
#include "kernel/console/input.h"
#include "kernel/console/output.h"
#include "kernel/console/prompt.h"
#include "kernel/parts.h"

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

static void take_size(struct channel *channel)
{
    if (WITH_DEBUGGER) {
        struct console_size size = console_size();
        channel->columns = size.columns;
        channel->rows = size.rows;
    }
}

void terminal_measure(void)
{
    /* Saves the cursor, sends it as far as it goes, asks where that is, and restores it. */
    static const char question[] = "\0337\033[999;999H\033[6n\0338";
    if (board_screen_in_use())
        return;
    for (const char *c = question; *c != '\0'; c++)
        board_serial_write((uint8_t)*c);
}

static void measure_terminal(struct channel *channel)
{
    (void)channel;
    terminal_measure();
}

static int read_terminal(struct channel *channel, const uint8_t **bytes)
{
    if (end_pending) {
        end_pending = false;
        return CHANNEL_END;
    }
    unsigned length = 0;
    int ending = input_take_stop() ? CTRL('C') : prompt_read_input(bytes, &length);
    take_size(channel);
    if (WITH_DEBUGGER && ending == KEY_CURSOR_REPORT)
        return CHANNEL_RESIZED;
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
        .measure = FOR_DEBUGGER(measure_terminal),
    };
    pins_connect(&terminal);
    take_size(&terminal);
    end_pending = false;
    return &terminal;
}
