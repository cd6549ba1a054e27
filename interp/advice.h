/* Warnings about what is easy to miss in a source, and yet changes what it does. */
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
    WARN_LOOKALIKE,
};

struct lookalike {
    uint32_t c; /* or 0 for none */
    uint32_t meant;
    struct position at;
};

struct adviser {
    struct sink *out;
    const struct job *job;
    unsigned lines_skipped;
    unsigned given; /* a bit for each kind of warning, since each is given once */
    unsigned mode;  /* the language's own; 0 at first */
    /* For advice_check_lookalike. */
    uint32_t previous;
    unsigned comment_line;
    struct lookalike suspect;
    bool suspect_ends_code; /* it touches what came before, so a comment cannot start with it */
};

struct advice {
    /* Reads the text, and calls the functions below. */
    void (*review)(struct adviser *adviser, struct source *text);
    /* What a character that means nothing does, to follow "it": a format for print(). */
    const char *stray_effect;
    const char *nul_effect; /* optional: if U+0000 differs */
    /* Optional: advice_review_columns passes it each character. */
    void (*follow)(struct adviser *adviser, struct position at, int32_t c);
};

/* Writes the warnings about a job's text, unless its options say to be quiet. */
void advice_give(struct sink *out, const struct job *job);

/* For the languages. */

/* Only language folders written for 1.2 or before use this. */
void advice_warn(struct adviser *adviser, enum warning kind, struct position at, const char *text);
/* The same, with a MESSAGE that ends its line. */
void advice_say(struct adviser *adviser, enum warning kind, struct position at,
                const struct message *text);
/* Starts a warning, for the caller to finish on adviser->out. Returns false if it was given. */
bool advice_begin(struct adviser *adviser, enum warning kind, struct position at);
/* Warns if the character is one that cannot be seen, and returns whether it is. */
bool advice_check_char(struct adviser *adviser, struct position at, int32_t c);
/*
 * Takes each character that is not in a literal, and warns of one that only looks like one of the
 * instructions. A word with other letters in it starts a comment, which lasts to the line's end.
 */
void advice_check_lookalike(struct adviser *adviser, struct position at, int32_t c,
                            const char *instructions);
/* Warns at once, for a language that knows where its comments are. */
void advice_warn_of_lookalike(struct adviser *adviser, const struct lookalike *lookalike);
/* A whole review, for a language that starts on its first line and in which columns matter. */
void advice_review_columns(struct adviser *adviser, struct source *text);
