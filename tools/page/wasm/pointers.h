/* Where a machine's pointers are in its source, for the editor to draw. */
#pragma once

#include "interp/machine.h"

/* Answers a line for each: LINE COLUMN KIND, where the kind is ip, dp, or a thread's direction. */
void pointers_list(const struct machine *m);
