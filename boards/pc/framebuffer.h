/* The pixels that UEFI firmware gives in place of a text mode, and a font to draw on them. */
#pragma once

#include "boards/pc/pc.h"

enum { GLYPH_WIDTH = 8, GLYPH_HEIGHT = 16, LARGEST_SCALE = 12 };

struct colour_field {
    uint8_t position, bits;
};

struct framebuffer {
    uint64_t address;
    uint32_t pitch, width, height; /* the pitch is in bytes */
    uint8_t pixel_bytes;
    struct colour_field red, green, blue;
    uint8_t *pixels; /* where the CPU finds that address */
    /* Optional, for pixels that are only a copy: puts a rectangle of them on the screen. */
    void (*present)(unsigned x, unsigned y, unsigned width, unsigned height);
};

/* In multiboot.c. NULL if the loader gave none that we can draw on. */
struct framebuffer *multiboot_framebuffer(void);

/* Clears it. Each dot of a glyph will be a square of `scale` pixels. */
void framebuffer_start(const struct framebuffer *framebuffer, unsigned scale);
/* The colour is as in VGA text mode. */
void framebuffer_draw(unsigned row, unsigned column, const uint8_t *glyph, uint8_t colour,
                      bool with_cursor);
/* Call after drawing in the columns [from, to) of a row. */
void framebuffer_finish(unsigned row, unsigned from, unsigned to);

/* A byte for each line, leftmost dot in the top bit. A black square if the font has none. */
const uint8_t *font_glyph(uint32_t c);
