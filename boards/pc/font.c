/* Terminus Font, by Dimitar Toshkov Zhekov. tools/make/font.sh takes it from a Debian package. */
#include "boards/pc/framebuffer.h"

struct glyph {
    uint16_t character;
    uint8_t lines[GLYPH_HEIGHT];
};

/* In order. The first stands for whatever the font lacks. */
static const struct glyph glyphs[] = {
    {0, {[5 ... 10] = 0x7E}},
#if __has_include("glyphs.h")
#include "glyphs.h"
#endif
};

const uint8_t *font_glyph(uint32_t c)
{
    const struct glyph *first = glyphs;
    for (size_t count = COUNT(glyphs); count > 1; count -= count / 2)
        if (first[count / 2].character <= c)
            first += count / 2;
    return first->character == c ? first->lines : glyphs[0].lines;
}
