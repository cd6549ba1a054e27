#include "kernel/history.h"

#include <string.h>

/* Newest first, each with its NUL. The oldest may be cut off, and is then not offered. */
static char commands[160];

void history_add(const char *command)
{
    size_t size = strlen(command) + 1;
    if (size == 1 || size > sizeof commands || strcmp(command, commands) == 0)
        return;
    memmove(commands + size, commands, sizeof commands - size);
    memcpy(commands, command, size);
}

const char *history_get(unsigned age)
{
    const char *command = commands;
    for (const char *c = commands; c != commands + sizeof commands && *command != '\0'; c++) {
        if (*c != '\0')
            continue;
        if (age-- == 0)
            return command;
        command = c + 1;
    }
    return NULL;
}
