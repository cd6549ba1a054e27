#include "kernel/parts.h"

const struct command recv_command = {.name = "recv", .missing_part = "ymodem"};
