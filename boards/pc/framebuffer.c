/* Draws glyphs in any direct-colour format of 2 to 4 bytes a pixel. It only ever writes. */
#include "boards/pc/framebuffer.h"

enum { COLOURS = 16, CURSOR_TOP = 14, WORD_BYTES = 4 };

static struct {
    uint8_t *pixels;
    unsigned pitch, pixel_bytes, scale;
    uint32_t palette[COLOURS];
    void (*present)(unsigned x, unsigned y, unsigned width, unsigned height);
} display;

static uint32_t component(struct colour_field field, unsigned thirds)
{
    return ((1U << field.bits) - 1) * thirds / 3 << field.position;
}

/* As a VGA card shows it: each of the low bits gives two thirds, and the top bit another. */
static uint32_t pixel_for(const struct framebuffer *format, unsigned colour)
{
    enum { BROWN = 6 };
    unsigned bright = colour >> 3;
    return component(format->red, (colour >> 1 & 2) + bright) |
           component(format->green, colour == BROWN ? 1 : (colour & 2) + bright) |
           component(format->blue, (colour << 1 & 2) + bright);
}

static void write_words(uint8_t *to, const uint32_t *words, unsigned count)
{
    for (unsigned i = 0; i < count; i++)
        ((volatile uint32_t *)to)[i] = words[i];
}

void framebuffer_start(const struct framebuffer *framebuffer, unsigned scale)
{
    unsigned size = framebuffer->pitch * framebuffer->height;
    display.pixels = framebuffer->pixels;
    display.present = framebuffer->present;
    display.pitch = framebuffer->pitch;
    display.pixel_bytes = framebuffer->pixel_bytes;
    display.scale = scale;
    for (unsigned colour = 0; colour < COLOURS; colour++)
        display.palette[colour] = pixel_for(framebuffer, colour);
    for (unsigned i = 0; i < size / WORD_BYTES; i++)
        ((volatile uint32_t *)display.pixels)[i] = 0;
    if (display.present)
        display.present(0, 0, framebuffer->width, framebuffer->height);
}

/* Turns a line of a glyph into pixels. */
static void expand(uint8_t *bytes, unsigned dots, uint8_t colour)
{
    for (unsigned dot = 1U << (GLYPH_WIDTH - 1); dot != 0; dot >>= 1) {
        uint32_t pixel = display.palette[dots & dot ? colour % COLOURS : colour / COLOURS];
        /* What a narrow pixel writes beyond itself, the next one covers. */
        for (unsigned i = 0; i < display.scale; i++, bytes += display.pixel_bytes)
            __builtin_memcpy(bytes, &pixel, sizeof pixel);
    }
}

void framebuffer_draw(unsigned row, unsigned column, const uint8_t *glyph, uint8_t colour,
                      bool with_cursor)
{
    uint32_t words[GLYPH_WIDTH * LARGEST_SCALE];
    unsigned width = GLYPH_WIDTH * display.scale * display.pixel_bytes;
    uint8_t *to = display.pixels + row * GLYPH_HEIGHT * display.scale * display.pitch;
    to += column * width;
    for (unsigned line = 0; line < GLYPH_HEIGHT; line++) {
        expand((uint8_t *)words, with_cursor && line >= CURSOR_TOP ? 0xFF : glyph[line], colour);
        for (unsigned i = 0; i < display.scale; i++, to += display.pitch)
            write_words(to, words, width / WORD_BYTES);
    }
}

void framebuffer_finish(unsigned row, unsigned from, unsigned to)
{
    unsigned width = GLYPH_WIDTH * display.scale;
    unsigned height = GLYPH_HEIGHT * display.scale;
    if (display.present && from < to)
        display.present(from * width, row * height, (to - from) * width, height);
}
