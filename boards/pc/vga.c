/* The 80x25 text screen, as a small ANSI terminal: colours, cursor position and erasing. */
#include "boards/pc/pc.h"
#include "interp/unicode.h"

enum { COLUMNS = 80, ROWS = 25, TAB_WIDTH = 8, MOST_PARAMETERS = 4 };
enum { CRTC_INDEX = 0x3D4, CRTC_DATA = 0x3D5 };
enum { CURSOR_TOP = 0x0A, CURSOR_BOTTOM = 0x0B, CURSOR_HIGH = 0x0E, CURSOR_LOW = 0x0F };
enum { GREY_ON_BLACK = 0x07, BRIGHT = 0x08 };

static volatile uint16_t *const screen = (volatile uint16_t *)0xB8000;

static struct {
    unsigned row, column; /* the column is COLUMNS while a wrap is pending */
    uint8_t colour;
    bool reversed;
    enum { IN_TEXT, AFTER_ESCAPE, IN_SEQUENCE } state;
    unsigned parameters[MOST_PARAMETERS], last_parameter;
    struct utf8_stream decoder;
} vga;

static void set_crtc(uint8_t index, unsigned value)
{
    port_write(CRTC_INDEX, index);
    port_write(CRTC_DATA, (uint8_t)value);
}

static unsigned cursor_offset(void)
{
    return vga.row * COLUMNS + smaller(vga.column, COLUMNS - 1);
}

static void clear(unsigned from, unsigned to)
{
    while (from < to)
        screen[from++] = GREY_ON_BLACK << 8 | ' ';
}

static void line_feed(void)
{
    if (vga.row < ROWS - 1) {
        vga.row++;
        return;
    }
    for (unsigned i = 0; i < (ROWS - 1) * COLUMNS; i++)
        screen[i] = screen[i + COLUMNS];
    clear((ROWS - 1) * COLUMNS, ROWS * COLUMNS);
}

static void put_glyph(uint8_t glyph)
{
    if (vga.column == COLUMNS) {
        vga.column = 0;
        line_feed();
    }
    unsigned colour = vga.reversed ? (vga.colour & 7U) << 4 | vga.colour >> 4 : vga.colour;
    screen[cursor_offset()] = (uint16_t)(colour << 8 | glyph);
    vga.column++;
}

static void set_style(unsigned code)
{
    static const uint8_t from_ansi[8] = {0, 4, 2, 6, 1, 5, 3, 7};
    if (code == 0) {
        vga.colour = GREY_ON_BLACK;
        vga.reversed = false;
    } else if (code == 1) {
        vga.colour |= BRIGHT;
    } else if (code == 7 || code == 27) {
        vga.reversed = code == 7;
    } else if (code - 30 < 8 || code == 39) {
        vga.colour = (uint8_t)((vga.colour & 0xF8) | from_ansi[smaller(code - 30, 7)]);
    } else if (code - 40 < 8 || code == 49) {
        vga.colour = (uint8_t)((vga.colour & 0x0F) | from_ansi[code == 49 ? 0 : code - 40] << 4);
    }
}

static void finish_sequence(uint32_t final)
{
    unsigned first = vga.parameters[0];
    unsigned count = first > 0 ? first : 1;
    if (final == 'm') {
        for (unsigned i = 0; i <= vga.last_parameter; i++)
            set_style(vga.parameters[i]);
    } else if (final == 'H') {
        vga.row = smaller(count, ROWS) - 1;
        vga.column = vga.parameters[1] > 0 ? smaller(vga.parameters[1], COLUMNS) - 1 : 0;
    } else if (final == 'J') {
        clear(first == 0 ? cursor_offset() : 0, first == 1 ? cursor_offset() + 1 : ROWS * COLUMNS);
    } else if (final == 'K') {
        clear(first == 0 ? cursor_offset() : vga.row * COLUMNS,
              first == 1 ? cursor_offset() + 1 : (vga.row + 1) * COLUMNS);
    } else if (final == 'A') {
        vga.row -= smaller(count, vga.row);
    } else if (final == 'B') {
        vga.row = smaller(vga.row + count, ROWS - 1);
    } else if (final == 'C') {
        vga.column = smaller(vga.column + count, COLUMNS - 1);
    } else if (final == 'D') {
        vga.column -= smaller(count, vga.column);
    }
}

static void put_in_sequence(uint32_t c)
{
    unsigned *parameter = &vga.parameters[vga.last_parameter];
    if (is_digit(c)) {
        *parameter = smaller(*parameter * 10 + c - '0', 9999);
    } else if (c == ';') {
        vga.last_parameter = smaller(vga.last_parameter + 1, MOST_PARAMETERS - 1);
        vga.parameters[vga.last_parameter] = 0;
    } else if (c >= '@') {
        finish_sequence(c);
        vga.state = IN_TEXT;
    }
}

static void put_control(uint32_t c)
{
    vga.state = c == '\033' ? AFTER_ESCAPE : IN_TEXT;
    if (c == '\r') {
        vga.column = 0;
    } else if (c == '\n') {
        line_feed();
    } else if (c == '\t' && vga.column < COLUMNS) {
        vga.column = smaller((vga.column / TAB_WIDTH + 1) * TAB_WIDTH, COLUMNS - 1);
    } else if (c == '\b' && vga.column > 0) {
        vga.column--;
    } else if (c == '\b' && vga.row > 0) {
        /* Back over a wrap, so that a long line can be edited. */
        vga.row--;
        vga.column = COLUMNS - 1;
    }
}

static void put_char(uint32_t c)
{
    if (unicode_is_control(c)) {
        put_control(c);
    } else if (vga.state == IN_SEQUENCE) {
        put_in_sequence(c);
    } else if (vga.state == AFTER_ESCAPE) {
        vga.state = c == '[' ? IN_SEQUENCE : IN_TEXT;
        vga.parameters[0] = vga.parameters[1] = vga.last_parameter = 0;
    } else {
        /* As many columns as on a terminal, since the editor counts them. */
        for (unsigned width = unicode_width(c); width > 0; width--)
            put_glyph(cp437_from_unicode(c));
    }
}

void board_screen_write(uint8_t byte)
{
    utf8_feed(&vga.decoder, byte);
    for (int32_t c; (c = utf8_take(&vga.decoder, false)) != UTF8_INCOMPLETE;)
        put_char((uint32_t)c);
    set_crtc(CURSOR_HIGH, cursor_offset() >> 8);
    set_crtc(CURSOR_LOW, cursor_offset());
}

void vga_start(void)
{
    vga.colour = GREY_ON_BLACK;
    clear(0, ROWS * COLUMNS);
    set_crtc(CURSOR_TOP, 14);
    set_crtc(CURSOR_BOTTOM, 15);
}
