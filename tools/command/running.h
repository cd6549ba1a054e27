/* The commands that take a program: run, debug and check. Each returns an exit status. */
#pragma once

#include "tools/command/arguments.h"

int running_run(const struct arguments *arguments);
int running_debug(const struct arguments *arguments);
int running_check(const struct arguments *arguments);
