#include "interp/lookalikes.h"

enum { LAST_ASCII = 0x7F, FULL_WIDTH_FIRST = 0xFF01, FULL_WIDTH_LAST = 0xFF5E };

/* Each ASCII character that some language obeys, and then those that look like it. */
/* clang-format off */
static const uint16_t groups[] = {
    '-', 0x2010, 0x2011, 0x2012, 0x2013, 0x2014, 0x2015, 0x2212, 0x2500,
    '"', 0x201C, 0x201D, 0x201E, 0x2033,
    '\'', 0x2018, 0x2019, 0x2032,
    '`', 0x00B4,
    '*', 0x00D7, 0x2217,
    '/', 0x00F7, 0x2044, 0x2215, 0x2571,
    '\\', 0x2216, 0x2572,
    '|', 0x00A6, 0x2223, 0x2502,
    '<', 0x2039,
    '>', 0x203A,
    '^', 0x02C6, 0x2227,
    '~', 0x02DC, 0x223C, 0x301C,
    ':', 0x2236,
    ',', 0x201A, 0x3001,
    '.', 0x2026, 0x3002,
    '#', 0x266F,
    /* Greek is below 0x0400, and Cyrillic from there on. */
    'A', 0x0391, 0x0410,
    'C', 0x03F9, 0x0421,
    'H', 0x0397, 0x041D,
    'I', 0x0399, 0x0406,
    'J', 0x0408,
    'K', 0x039A, 0x041A,
    'M', 0x039C, 0x041C,
    'O', 0x039F, 0x041E,
    'Q', 0x051A,
    'V', 0x0474,
    'X', 0x03A7, 0x0425,
    'a', 0x03B1, 0x0430,
    'c', 0x03F2, 0x0441,
    'd', 0x0501,
    'i', 0x0131, 0x03B9, 0x0456,
    'j', 0x03F3, 0x0458,
    'k', 0x03BA, 0x043A,
    'o', 0x03BF, 0x043E,
    'q', 0x051B,
    'v', 0x03BD, 0x0475, 0x2228,
    'x', 0x03C7, 0x0445,
};
/* clang-format on */

uint32_t lookalike_of(uint32_t c)
{
    if (c >= FULL_WIDTH_FIRST && c <= FULL_WIDTH_LAST)
        return c - FULL_WIDTH_FIRST + '!';
    uint32_t ascii = 0;
    for (unsigned i = 0; i < COUNT(groups) && c > LAST_ASCII; i++) {
        if (groups[i] <= LAST_ASCII)
            ascii = groups[i];
        else if (groups[i] == c)
            return ascii;
    }
    return c;
}
