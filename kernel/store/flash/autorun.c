#include "kernel/console/output.h"
#include "kernel/parts.h"
#include "kernel/store/programs.h"

#include <string.h>

static void choose_program(const char *name)
{
    struct file file;
    if (!store_is_lasting())
        console_print("error: the store is in RAM; build with AUTORUN=NAME\n");
    else if (strcmp(name, "off") == 0)
        programs_set_autorun("", &console);
    else if (programs_find(name, &file, &console) != ORIGIN_NONE)
        programs_set_autorun(file.name, &console);
}

static void set_or_show_autorun(char *const *words)
{
    if (words[0])
        choose_program(words[0]);
    const char *name = programs_autorun();
    console_print("autorun: %s\n", *name != '\0' ? name : "off");
}

const struct command autorun_command = {
    .name = "autorun",
    .action = set_or_show_autorun,
    .operands = "[NAME|off]",
    .summary = FOR_HELP("run a program at boot"),
    .most = 1,
};
