#include "kernel/parts.h"

const struct command edit_command = {.name = "edit", .missing_part = "editor"};
