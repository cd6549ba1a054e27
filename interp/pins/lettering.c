#include "interp/pins/lettering.h"

#include "interp/unicode.h"

#include <string.h>

enum { LEFT_COLUMN = 0x1084210, SPACE_WIDTH = 2 };

static uint32_t take_glyph(struct scroll *scroll)
{
    uint8_t first = *scroll->next++;
    while (scroll->next != scroll->end && utf8_is_continuation(*scroll->next))
        scroll->next++;
    return font_5x5(first == '\t' ? ' ' : first);
}

static uint8_t brightness_at(uint32_t glyph, unsigned pixel)
{
    return glyph >> (DISPLAY_PIXELS - 1 - pixel) & 1 ? BRIGHTEST : 0;
}

bool lettering_start(struct scroll *scroll, struct pin_request *request)
{
    memset(request->pixels, 0, DISPLAY_PIXELS);
    if (request->text_length == 0)
        return false;
    *scroll = (struct scroll){.next = request->text, .end = request->text + request->text_length};
    uint32_t first = take_glyph(scroll);
    if (scroll->next != scroll->end) {
        scroll->next = request->text;
        return true;
    }
    for (unsigned pixel = 0; pixel < DISPLAY_PIXELS; pixel++)
        request->pixels[pixel] = brightness_at(first, pixel);
    return false;
}

static uint32_t without_left_column(uint32_t glyph)
{
    return (glyph & ~(uint32_t)LEFT_COLUMN) << 1;
}

/* Each takes only the columns that it needs, and one more to part it from the next. */
static void bring_on_glyph(struct scroll *scroll)
{
    uint32_t glyph = take_glyph(scroll);
    scroll->columns_left = glyph == 0 ? SPACE_WIDTH + 1 : 1;
    while (glyph != 0 && !(glyph & LEFT_COLUMN))
        glyph <<= 1;
    for (scroll->glyph = glyph; glyph != 0; glyph = without_left_column(glyph))
        scroll->columns_left++;
}

bool lettering_scroll(struct scroll *scroll, uint8_t pixels[DISPLAY_PIXELS])
{
    if (scroll->columns_left == 0) {
        if (scroll->is_leaving)
            return false;
        scroll->is_leaving = scroll->next == scroll->end;
        if (scroll->is_leaving)
            scroll->columns_left = DISPLAY_SIDE - 1;
        else
            bring_on_glyph(scroll);
    }
    memmove(pixels, pixels + 1, DISPLAY_PIXELS - 1);
    for (unsigned left = 0; left < DISPLAY_PIXELS; left += DISPLAY_SIDE)
        pixels[left + DISPLAY_SIDE - 1] = brightness_at(scroll->glyph, left);
    scroll->glyph = without_left_column(scroll->glyph);
    scroll->columns_left--;
    return true;
}
