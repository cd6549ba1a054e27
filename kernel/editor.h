/* The line editor. It moves the cursor by backspaces and reprinting, so any terminal will do. */
#pragma once

#include "interp/compiler.h"

enum { LINE_SIZE = 256, EDITOR_FULL = 0 };

/* Between calls of editor_read, YMODEM and the link borrow the text as scratch space. */
extern struct line {
    unsigned length, cursor;
    uint8_t text[LINE_SIZE];
} editor_line;

/* What a command line has that a program's input does not. */
struct prompt {
    const char *text; /* a format for print() */
    /* Candidate `index` for the word at editor_line.text + word, given the one before; or NULL. */
    const char *(*candidate)(unsigned word, unsigned index, const char *previous);
};

/*
 * Edits a line into editor_line, leaving room for one more byte. With a prompt there are history
 * and completion. Returns what ended it: '\n', Ctrl-C, KEY_LINK, or without a prompt Ctrl-D or
 * EDITOR_FULL, after which the next call carries on with the same line.
 */
int editor_read(const struct prompt *prompt);

/* The start of the character before `offset`, and the columns that it takes. */
unsigned editor_char_before(const uint8_t *text, unsigned offset, unsigned *width);
