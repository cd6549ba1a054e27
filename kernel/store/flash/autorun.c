#include "kernel/console/output.h"
#include "kernel/parts.h"
#include "kernel/store/programs.h"

#include <string.h>

enum status autorun_choose(const char *name, struct sink *errors)
{
    struct file file;
    if (!store_is_lasting()) {
        print(errors, MESSAGE("error: the store is in RAM; build with AUTORUN=NAME\n"));
        return STATUS_DEVICE;
    }
    if (strcmp(name, "off") == 0)
        return programs_set_autorun("", errors);
    if (programs_find(name, &file, errors) == ORIGIN_NONE)
        return STATUS_NO_FILE;
    return programs_set_autorun(file.name, errors);
}

static void set_or_show_autorun(char *const *words)
{
    if (words[0])
        autorun_choose(words[0], &console);
    const char *name = programs_autorun();
    console_print(MESSAGE("autorun: %s\n"), *name != '\0' ? name : "off");
}

const struct command autorun_command = {
    .name = "autorun",
    .action = set_or_show_autorun,
    .operands = "[NAME|off]",
    .summary = HELP_MESSAGE("run a program at boot"),
    .most = 1,
};
