#pragma once

#include "tools/command/port.h"

/* Joins our terminal to the board's console until Ctrl-], or Ctrl-Q twice. */
void terminal_run(const struct target *target);
