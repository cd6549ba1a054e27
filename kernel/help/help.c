#include "kernel/console/output.h"
#include "kernel/parts.h"

static void show_card(const char *name)
{
    const struct language *language = language_find(name, &console);
    if (language)
        language_show_card(language, &console);
}

void help_show(const struct command *const *commands, const char *topic)
{
    if (topic) {
        show_card(topic);
        return;
    }
    for (; *commands; commands++)
        command_describe(&console, *commands);
    console_print("options: --lang L --max-steps N --stats --upstream -p N -s N\nlanguages:");
    language_list(&console);
}
