/* The latest commands, as many as fit. */
#pragma once

void history_add(const char *command);
/* Age 0 is the newest. Returns NULL past the oldest. */
const char *history_get(unsigned age);
