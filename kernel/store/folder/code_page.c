#include "kernel/store/folder/code_page.h"

enum { ASCII = 128, TIMES_SIGN = 0xD7, FIRST_CAPITAL = 0xC0, LAST_CAPITAL = 0xDE };

static const uint16_t above_ascii[] =
    u"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒ"
    u"áíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐"
    u"└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀"
    u"ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00AD±‗¾¶§÷¸°¨·¹³²■\u00A0";

uint32_t code_page_character(uint8_t byte, bool in_lower_case)
{
    uint32_t c = byte >= ASCII ? above_ascii[byte - ASCII] : byte < ' ' || byte > '~' ? '_' : byte;
    bool is_capital =
        (c >= 'A' && c <= 'Z') || (c >= FIRST_CAPITAL && c <= LAST_CAPITAL && c != TIMES_SIGN);
    return in_lower_case && is_capital ? c + 'a' - 'A' : c;
}
