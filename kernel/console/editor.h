/* The line editor. It is given keys, and knows nothing of where they come from. */
#pragma once

#include "interp/sink.h"
#include "interp/unicode.h"

enum { LINE_SIZE = 256 };

/* On the screen, with rows counted from the line's first. */
struct place {
    uint16_t row, column;
};

struct editor {
    struct sink *echo;
    unsigned length, cursor;   /* in bytes */
    struct place start, shown; /* of the text, and of the cursor */
    uint16_t width;            /* of a row */
    bool overflowed;           /* something that was typed did not fit */
    struct utf8_stream decoder;
    uint8_t text[LINE_SIZE]; /* always has room for one more byte */
};

/*
 * Starts an empty line at that column of a terminal that has so many. A character that is half
 * typed carries over.
 */
void editor_start(struct editor *editor, struct sink *echo, unsigned column, unsigned columns);
/* Types a byte of text, or obeys a key of keys.h that moves or erases. Ignores other keys. */
void editor_press(struct editor *editor, int key);
void editor_set_text(struct editor *editor, const char *text);
/* Shows the line again, after the cursor was brought to the same column of a fresh row. */
void editor_redraw(struct editor *editor, unsigned cursor);
/* Moves the cursor past the text, and returns that as a string. */
char *editor_finish(struct editor *editor);
/* Where the word that ends at `offset` starts. */
unsigned editor_word_start(const uint8_t *text, unsigned offset);
