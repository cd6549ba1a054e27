#include "kernel/console.h"

#include "boards/board.h"
#include "kernel/editor.h"
#include "kernel/input.h"

static bool mid_line;
static bool end_pending; /* Ctrl-D came after some text, which was delivered first */

static void put_everywhere(uint8_t byte)
{
    board_serial_write(byte);
    board_screen_write(byte);
}

static void put_console(struct sink *sink, uint8_t byte)
{
    (void)sink;
    if (byte == '\n')
        put_everywhere('\r');
    put_everywhere(byte);
    mid_line = byte != '\n';
}

struct sink console = {.overflow = put_console};

void console_print(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprint(&console, format, &arguments);
    va_end(arguments);
}

void console_show(uint32_t c)
{
    if (c == '\n' || c == '\t')
        sink_byte(&console, (uint8_t)c);
    else
        console_print("%c", (int)c);
}

void console_fresh_line(void)
{
    if (mid_line)
        sink_byte(&console, '\n');
}

void console_open(void)
{
    end_pending = false;
}

/* One step can print for minutes at this speed, so the check for Ctrl-C cannot wait for its end. */
static void put_unless_stopped(struct sink *sink, uint8_t byte)
{
    if (!input_stop_pending())
        put_console(sink, byte);
}

static void flush_console(struct channel *channel)
{
    (void)channel;
}

static int read_console(struct channel *channel, const uint8_t **bytes)
{
    (void)channel;
    if (end_pending) {
        end_pending = false;
        return CHANNEL_END;
    }
    int ending = input_take_stop() ? CTRL('C') : editor_read(NULL);
    if (input_link_calling())
        return CHANNEL_CLOSED;
    if (ending == CTRL('C'))
        return CHANNEL_INTERRUPTED;
    if (ending == '\n')
        editor_line.text[editor_line.length++] = '\n';
    end_pending = ending == CTRL('D') && editor_line.length > 0;
    *bytes = editor_line.text;
    return (int)editor_line.length;
}

static bool console_stop_requested(struct channel *channel, unsigned wait_ms)
{
    (void)channel;
    for (unsigned start = board_milliseconds(); !input_take_stop(); board_sleep())
        if (board_milliseconds() - start >= wait_ms)
            return false;
    return true;
}

struct channel console_channel = {
    .out.overflow = put_unless_stopped,
    .is_screen = true,
    .flush = flush_console,
    .read = read_console,
    .stop_requested = console_stop_requested,
};
