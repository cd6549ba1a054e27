#include "kernel/command.h"

#include "interp/sink.h"

#include <string.h>

enum { SUMMARY_COLUMN = 24 };

void command_describe(struct sink *out, const struct command *command)
{
    const char *operands = command->operands ? command->operands : "";
    print(out, MESSAGE("%s %s"), command->name, operands);
    if (WITH_HELP) {
        unsigned width = (unsigned)(strlen(command->name) + 1 + strlen(operands));
        sink_repeat(out, ' ', SUMMARY_COLUMN - smaller(width, SUMMARY_COLUMN - 1));
        if (command->missing_part)
            print(out, "needs the part '%s'", command->missing_part);
        else
            print(out, command->summary);
    }
    sink_byte(out, '\n');
}
