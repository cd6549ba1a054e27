#include "kernel/console/output.h"
#include "kernel/parts.h"

#include <string.h>

static void show_topic(const char *name)
{
    if (strcmp(name, "pins") == 0) {
        pins_show_help(&console);
        return;
    }
    const struct language *language = language_find(name, &console);
    if (language)
        language_show_card(language, &console);
}

static void say_how_to_leave(void)
{
    console_print(
        MESSAGE("To leave, close the terminal: Ctrl-] or Ctrl-Q twice in tapedeck console and\n"
                "make run, Ctrl-A X in minicom, Ctrl-A Ctrl-X in picocom, Ctrl-A K in screen.\n"));
}

bool help_with_word(const char *word)
{
    bool leaving = strcmp(word, "exit") == 0 || strcmp(word, "quit") == 0;
    if (leaving)
        say_how_to_leave();
    return leaving;
}

void help_show(const struct command *const *commands, const char *topic)
{
    if (topic) {
        show_topic(topic);
        return;
    }
    for (; *commands; commands++)
        command_describe(&console, *commands);
    say_how_to_leave();
    console_print(
        MESSAGE("options: --lang L --max-steps N --stats --quiet --trace --upstream -p N -s N\n"
                "         --pins --seed N --no-panel, which help pins explains\nlanguages:"));
    language_list(&console);
}
