/* A VGA card in its 80x25 text mode. */
#include "boards/pc/screen.h"

enum { CRTC_INDEX = 0x3D4, CRTC_DATA = 0x3D5 };
enum { CURSOR_TOP = 0x0A, CURSOR_BOTTOM = 0x0B, CURSOR_HIGH = 0x0E, CURSOR_LOW = 0x0F };

static volatile uint16_t *const text = (volatile uint16_t *)0xB8000;

static void set_crtc(uint8_t index, unsigned value)
{
    port_write(CRTC_INDEX, index);
    port_write(CRTC_DATA, (uint8_t)value);
}

void vga_start(void)
{
    set_crtc(CURSOR_TOP, 14);
    set_crtc(CURSOR_BOTTOM, 15);
}

void vga_put(unsigned offset, screen_cell cell)
{
    text[offset] =
        (uint16_t)(cell >> COLOUR_SHIFT << 8 | cp437_from_unicode(cell & CHARACTER_MASK));
}

void vga_set_cursor(unsigned offset)
{
    set_crtc(CURSOR_HIGH, offset >> 8);
    set_crtc(CURSOR_LOW, offset);
}
