/* The line editor. It is given keys, and knows nothing of where they come from. */
#pragma once

#include "interp/sink.h"
#include "interp/unicode.h"

enum { LINE_SIZE = 256 };

struct editor {
    struct sink *echo;
    unsigned length, cursor; /* in bytes */
    bool overflowed;         /* something that was typed did not fit */
    struct utf8_stream decoder;
    uint8_t text[LINE_SIZE]; /* always has room for one more byte */
};

/* Starts an empty line. A character that is half typed carries over. */
void editor_start(struct editor *editor, struct sink *echo);
/* Types a byte of text, or obeys a key of keys.h that moves or erases. Ignores other keys. */
void editor_press(struct editor *editor, int key);
void editor_set_text(struct editor *editor, const char *text);
/* Shows the line again, after something else was printed. */
void editor_redraw(struct editor *editor);
/* Moves the cursor past the text, and returns that as a string. */
char *editor_finish(struct editor *editor);
/* Where the word that ends at `offset` starts. */
unsigned editor_word_start(const struct editor *editor, unsigned offset);
