#include "kernel/console/output.h"

#include "interp/unicode.h"

static bool mid_line, in_escape;
static uint16_t column;

struct console_size serial_terminal_size = {.columns = 80, .rows = 24};
bool serial_terminal_has_answered;

struct console_size console_size(void)
{
    const struct console_size *screen = WITH_FULL_SCREEN ? board_screen_in_use() : NULL;
    return screen ? *screen : serial_terminal_size;
}

static void put_everywhere(uint8_t byte)
{
    board_serial_write(byte);
    board_screen_write(byte);
}

static void follow_cursor(uint8_t byte)
{
    if (byte == '\n' || byte == '\r')
        column = 0;
    else if (byte == '\033' || in_escape)
        in_escape = byte < 'A' || byte == '[';
    else if (byte >= ' ' && !utf8_is_continuation(byte))
        column++;
    mid_line = byte != '\n';
}

void console_put(uint8_t byte)
{
    if (byte == '\n')
        put_everywhere('\r');
    put_everywhere(byte);
    follow_cursor(byte);
}

static void put_console(struct sink *sink, uint8_t byte)
{
    (void)sink;
    console_put(byte);
}

struct sink console = {.overflow = put_console};

void(console_print)(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprint(&console, format, &arguments);
    va_end(arguments);
}

void console_show(uint32_t c)
{
    if (c == '\n' || c == '\t')
        console_put((uint8_t)c);
    else if (unicode_is_control(c))
        console_print("%c", (int)c);
    else
        sink_char(&console, c);
}

void console_fresh_line(void)
{
    if (mid_line)
        console_put('\n');
}

unsigned console_column(void)
{
    return column;
}
