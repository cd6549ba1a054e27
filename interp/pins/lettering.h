/* Text on the 5x5 display. */
#pragma once

#include "interp/pins/request.h"

enum { SCROLL_STEP_MS = 120 };

struct scroll {
    const uint8_t *next, *end;
    uint32_t glyph;       /* with the column that comes next at its left */
    uint8_t columns_left; /* of that glyph, and the gap after it */
    bool is_leaving;      /* the text is used up */
};

/* Draws the request's text if it is one character. Returns true if it is more, and must scroll. */
bool lettering_start(struct scroll *scroll, struct pin_request *request);
/* Moves the picture left by a column. Returns false once the text has gone. */
bool lettering_scroll(struct scroll *scroll, uint8_t pixels[DISPLAY_PIXELS]);

/* In font.c. Five rows of five bits, with the top left highest. */
uint32_t font_5x5(uint32_t c);
