/* The screen as a small ANSI terminal: colours, the cursor, erasing, and moving or fixing rows. */
#include "boards/pc/screen.h"
#include "boards/pc/typing.h"
#include "interp/unicode.h"

enum { TAB_WIDTH = 8, MOST_PARAMETERS = 4, GREY_ON_BLACK = 0x07, BRIGHT = 0x08 };

static unsigned columns, rows;

static struct {
    unsigned row, column; /* the column is one past the last while a wrap is pending */
    uint8_t colour;
    bool reversed;
    unsigned fixed_rows; /* at the top, which do not scroll */
    struct {
        unsigned row, column;
        uint8_t colour;
    } saved;
    enum { IN_TEXT, AFTER_ESCAPE, IN_SEQUENCE } state;
    unsigned parameters[MOST_PARAMETERS], last_parameter;
    struct utf8_stream decoder;
} terminal;

static unsigned cursor_offset(void)
{
    return terminal.row * columns + smaller(terminal.column, columns - 1);
}

static void clear(unsigned from, unsigned to)
{
    while (from < to)
        screen_put(from++, GREY_ON_BLACK << COLOUR_SHIFT | ' ');
}

static void delete_rows(unsigned first, unsigned count)
{
    unsigned distance = smaller(count, rows - first) * columns;
    for (unsigned i = first * columns; i + distance < rows * columns; i++)
        screen_put(i, screen_get(i + distance));
    clear(rows * columns - distance, rows * columns);
}

static void insert_rows(unsigned first, unsigned count)
{
    unsigned distance = smaller(count, rows - first) * columns;
    for (unsigned i = rows * columns - 1; i >= first * columns + distance; i--)
        screen_put(i, screen_get(i - distance));
    clear(first * columns, first * columns + distance);
}

static void line_feed(void)
{
    if (terminal.row < rows - 1)
        terminal.row++;
    else
        delete_rows(terminal.fixed_rows, 1);
}

static void put_cell(uint32_t c)
{
    if (terminal.column == columns) {
        terminal.column = 0;
        line_feed();
    }
    unsigned colour =
        terminal.reversed ? (terminal.colour & 7U) << 4 | terminal.colour >> 4 : terminal.colour;
    screen_put(cursor_offset(), colour << COLOUR_SHIFT | c);
    terminal.column++;
}

static void set_style(unsigned code)
{
    static const uint8_t from_ansi[8] = {0, 4, 2, 6, 1, 5, 3, 7};
    if (code == 0) {
        terminal.colour = GREY_ON_BLACK;
        terminal.reversed = false;
    } else if (code == 1) {
        terminal.colour |= BRIGHT;
    } else if (code == 7 || code == 27) {
        terminal.reversed = code == 7;
    } else if (code - 30 < 8 || code == 39) {
        terminal.colour = (uint8_t)((terminal.colour & 0xF8) | from_ansi[smaller(code - 30, 7)]);
    } else if (code - 40 < 8 || code == 49) {
        terminal.colour =
            (uint8_t)((terminal.colour & 0x0F) | from_ansi[code == 49 ? 0 : code - 40] << 4);
    }
}

static void finish_sequence(uint32_t final)
{
    unsigned first = terminal.parameters[0];
    unsigned count = first > 0 ? first : 1;
    if (final == 'm') {
        for (unsigned i = 0; i <= terminal.last_parameter; i++)
            set_style(terminal.parameters[i]);
    } else if (final == 'H') {
        terminal.row = smaller(count, rows) - 1;
        terminal.column =
            terminal.parameters[1] > 0 ? smaller(terminal.parameters[1], columns) - 1 : 0;
    } else if (final == 'J') {
        clear(first == 0 ? cursor_offset() : 0, first == 1 ? cursor_offset() + 1 : rows * columns);
    } else if (final == 'K') {
        clear(first == 0 ? cursor_offset() : terminal.row * columns,
              first == 1 ? cursor_offset() + 1 : (terminal.row + 1) * columns);
    } else if (final == 'r') {
        terminal.fixed_rows = count < rows ? count - 1 : 0;
        terminal.row = terminal.column = 0;
    } else if (final == 'L') {
        insert_rows(terminal.row, count);
    } else if (final == 'M') {
        delete_rows(terminal.row, count);
    } else if (final == 'A') {
        terminal.row -= smaller(count, terminal.row);
    } else if (final == 'B') {
        terminal.row = smaller(terminal.row + count, rows - 1);
    } else if (final == 'C') {
        terminal.column = smaller(terminal.column + count, columns - 1);
    } else if (final == 'D') {
        terminal.column -= smaller(count, terminal.column);
    }
}

static void put_in_sequence(uint32_t c)
{
    unsigned *parameter = &terminal.parameters[terminal.last_parameter];
    if (is_digit(c)) {
        *parameter = smaller(*parameter * 10 + c - '0', 9999);
    } else if (c == ';') {
        terminal.last_parameter = smaller(terminal.last_parameter + 1, MOST_PARAMETERS - 1);
        terminal.parameters[terminal.last_parameter] = 0;
    } else if (c >= '@') {
        finish_sequence(c);
        terminal.state = IN_TEXT;
    }
}

static void put_control(uint32_t c)
{
    terminal.state = c == '\033' ? AFTER_ESCAPE : IN_TEXT;
    if (c == '\r') {
        terminal.column = 0;
    } else if (c == '\n') {
        line_feed();
    } else if (c == '\t' && terminal.column < columns) {
        terminal.column = smaller((terminal.column / TAB_WIDTH + 1) * TAB_WIDTH, columns - 1);
    } else if (c == '\b' && terminal.column > 0) {
        terminal.column--;
    } else if (c == '\b' && terminal.row > 0) {
        /* Back over a wrap, so that a long line can be edited. */
        terminal.row--;
        terminal.column = columns - 1;
    }
}

static void put_after_escape(uint32_t c)
{
    terminal.state = c == '[' ? IN_SEQUENCE : IN_TEXT;
    terminal.parameters[0] = terminal.parameters[1] = terminal.last_parameter = 0;
    if (c == '7') {
        terminal.saved.row = terminal.row;
        terminal.saved.column = terminal.column;
        terminal.saved.colour = terminal.colour;
    } else if (c == '8') {
        terminal.row = terminal.saved.row;
        terminal.column = terminal.saved.column;
        terminal.colour = terminal.saved.colour;
    }
}

static void put_char(uint32_t c)
{
    if (unicode_is_control(c)) {
        put_control(c);
    } else if (terminal.state == IN_SEQUENCE) {
        put_in_sequence(c);
    } else if (terminal.state == AFTER_ESCAPE) {
        put_after_escape(c);
    } else {
        /* As many columns as on a terminal, since the editor counts them. */
        for (unsigned width = unicode_width(c); width > 0; width--)
            put_cell(c);
    }
}

void board_screen_write(uint8_t byte)
{
    utf8_feed(&terminal.decoder, byte);
    for (int32_t c; (c = utf8_take(&terminal.decoder, false)) != UTF8_INCOMPLETE;)
        put_char((uint32_t)c);
    screen_set_cursor(cursor_offset());
}

const struct console_size *board_screen(void)
{
    static struct console_size size;
    size = (struct console_size){(uint8_t)columns, (uint8_t)rows};
    return &size;
}

const struct console_size *board_screen_in_use(void)
{
    return typing_is_on_keyboard() ? board_screen() : NULL;
}

void terminal_start(const struct framebuffer *framebuffer)
{
    struct screen_size size = screen_start(framebuffer);
    columns = size.columns;
    rows = size.rows;
    terminal.colour = terminal.saved.colour = GREY_ON_BLACK;
    clear(0, rows * columns);
}
