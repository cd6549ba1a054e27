/* Code page 437, the font in a VGA card's ROM. */
#include "boards/pc/pc.h"

enum { BLACK_SQUARE = 0xFE };

static const uint16_t glyphs_from_0x01[] = u"☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
static const uint16_t glyphs_from_0x80[] =
    u"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ"
    u"áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
    u"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀"
    u"αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00A0";

uint8_t cp437_from_unicode(uint32_t c)
{
    if (c < 0x80)
        return (uint8_t)c;
    for (unsigned i = 0; glyphs_from_0x01[i] != 0; i++)
        if (glyphs_from_0x01[i] == c)
            return (uint8_t)(0x01 + i);
    for (unsigned i = 0; glyphs_from_0x80[i] != 0; i++)
        if (glyphs_from_0x80[i] == c)
            return (uint8_t)(0x80 + i);
    return BLACK_SQUARE;
}
