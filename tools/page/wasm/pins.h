/* The page's board, as a run sees it. */
#pragma once

#include "interp/pins/pins.h"

extern const struct pin_device page_pins;
/* The host keeps the debugger's record of the answers, which has to outlast its worker. */
extern const struct pin_device page_debugged_pins;
/* Counts the requests that the host has been given. */
extern unsigned page_requests;
