/* The latest commands, as many as fit. */
#pragma once

#include "kernel/console/editor.h"

/* Starts zeroed. */
struct history {
    char commands[160]; /* newest first, each with its NUL; the oldest may be cut off */
};

/* How far back the line being edited has gone. Starts with an age of 0. */
struct recall {
    unsigned age;
    char draft[LINE_SIZE]; /* what was being typed, once the age is above 0 */
};

void history_add(struct history *history, const char *command);
/* Obeys KEY_UP or KEY_DOWN. */
void history_recall(const struct history *history, struct recall *recall, struct editor *editor,
                    int key);
