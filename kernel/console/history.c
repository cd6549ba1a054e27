#include "kernel/console/history.h"

#include "kernel/console/keys.h"

#include <string.h>

void history_add(struct history *history, const char *command)
{
    size_t size = strlen(command) + 1;
    if (size == 1 || size > sizeof history->commands || strcmp(command, history->commands) == 0)
        return;
    memmove(history->commands + size, history->commands, sizeof history->commands - size);
    memcpy(history->commands, command, size);
}

/* Age 1 is the newest. Returns NULL past the oldest whole one. */
static const char *command_of_age(const struct history *history, unsigned age)
{
    const char *command = history->commands;
    const char *end = command + sizeof history->commands;
    for (const char *c = command; c != end && *command != '\0'; c++) {
        if (*c != '\0')
            continue;
        if (--age == 0)
            return command;
        command = c + 1;
    }
    return NULL;
}

void history_recall(const struct history *history, struct recall *recall, struct editor *editor,
                    int key)
{
    if (key == KEY_DOWN && recall->age == 0)
        return;
    unsigned age = key == KEY_UP ? recall->age + 1 : recall->age - 1;
    const char *command = age > 0 ? command_of_age(history, age) : recall->draft;
    if (!command)
        return;
    if (recall->age == 0)
        memcpy(recall->draft, editor_finish(editor), LINE_SIZE);
    editor_set_text(editor, command);
    recall->age = age;
}
