/* What Tab does. */
#pragma once

#include "kernel/console/editor.h"

/* A walk through the names that could stand at `word`, which points into `line`. */
struct completion {
    const char *line, *word;
    unsigned index;       /* of the name wanted */
    const char *previous; /* the name before it, or NULL */
};

struct prompt {
    const char *text;
    /* Returns NULL past the last name. */
    const char *(*candidate)(const struct completion *completion);
};

/* Extends the word at the cursor as far as its candidates agree, or else lists them. */
void completion_complete(struct editor *editor, const struct prompt *prompt);
