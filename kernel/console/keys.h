/* Turns the bytes that a terminal sends into keys. */
#pragma once

#include "interp/compiler.h"

#define CTRL(letter) ((letter) - '@')

/* A key is a byte, or one of these. Each cursor key is given as the control key that does alike. */
enum {
    KEY_HOME = CTRL('A'),
    KEY_LEFT = CTRL('B'),
    KEY_END = CTRL('E'),
    KEY_RIGHT = CTRL('F'),
    KEY_DOWN = CTRL('N'),
    KEY_UP = CTRL('P'),
    KEY_INSERT = CTRL('T'),
    KEY_PAGE_DOWN = CTRL('V'),
    KEY_PAGE_UP = CTRL('Y'),
    KEY_ESCAPE = 0x1B,
    KEY_RUB_OUT = 0x7F,
    KEY_DELETE = 0x100,
    KEY_WORD_LEFT,
    KEY_WORD_RIGHT,
    KEY_CURSOR_REPORT, /* the decoder has the row and the column */
    KEY_UNKNOWN,
    KEY_NONE,
};

/* Starts zeroed. */
struct key_decoder {
    uint8_t state;
    uint8_t number, second; /* the parameters of the escape sequence, up to 255 */
};

/* Returns KEY_NONE inside an escape sequence, and for the marks around a pasted text. */
int keys_decode(struct key_decoder *decoder, uint8_t byte);
