/* A command of the shell. */
#pragma once

#include "interp/options.h"

struct command {
    const char *name;
    /* Takes the words after the name, which end with NULL. */
    void (*action)(char *const *words);
    const char *operands;
    const char *summary; /* FOR_HELP: a format for print() */
    uint8_t least, most; /* words after the name */
    /* Set, in place of all but the name, if the image was built without the command's part. */
    const char *missing_part;
};

/* Writes the name, the operands and any summary, as a line. */
void command_describe(struct sink *out, const struct command *command);
