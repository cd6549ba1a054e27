/* Warnings about what cannot be seen in a source, and yet changes what it does. */
#pragma once

#include "interp/machine.h"

enum warning {
    WARN_LEADING_BLANK,
    WARN_TRAILING_BLANK,
    WARN_TAB,
    WARN_UNICODE_SPACE,
    WARN_INVISIBLE,
    WARN_EMPTY_START,
    WARN_LEFT_OUT,
};

struct adviser {
    struct sink *out;
    const struct job *job;
    unsigned lines_skipped;
    unsigned given; /* a bit for each kind of warning, since each is given once */
};

struct advice {
    /* Reads the text, and calls the functions below. */
    void (*review)(struct adviser *adviser, struct source *text);
    /* What a character that means nothing does, to follow "it". */
    const char *stray_effect;
    const char *nul_effect; /* optional: if U+0000 differs */
};

/* Writes the warnings about a job's text, unless its options say to be quiet. */
void advice_give(struct sink *out, const struct job *job);

/* For the languages. */

void advice_warn(struct adviser *adviser, enum warning kind, struct position at, const char *text);
/* Starts a warning, for the caller to finish on adviser->out. Returns false if it was given. */
bool advice_begin(struct adviser *adviser, enum warning kind, struct position at);
/* Warns if the character is one that cannot be seen, and returns whether it is. */
bool advice_check_char(struct adviser *adviser, struct position at, int32_t c);
/* A whole review, for a language that starts on its first line and in which columns matter. */
void advice_review_columns(struct adviser *adviser, struct source *text);
