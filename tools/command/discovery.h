/* Finds attached boards by their USB identities. TAPEDECK_ROOT may name another /sys and /dev. */
#pragma once

#include "interp/sink.h"

/* How long a board that has just been reset may take to come back. */
enum { DISCOVERY_PATIENCE_MS = 3000, DISCOVERY_RETRY_MS = 50 };

struct board_identity {
    const char *board; /* NULL if the device is not known to be one of ours */
    bool has_own_usb;  /* so no wire lies between it and us */
    char serial[128];
};

/* Lists every USB serial port on stdout. */
void discovery_list(void);
/* Returns the device of the one attached board, or ends the process with what it saw. */
const char *discovery_find_board(void);
struct board_identity discovery_identify(const char *device);
/* Returns the device that this board has now, or NULL. It lasts until the next search. */
const char *discovery_find_again(const struct board_identity *identity);
/* Writes a line for each board that is in its boot loader, and so has no serial port. */
void discovery_describe_loaders(struct sink *out);
