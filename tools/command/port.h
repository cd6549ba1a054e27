/* The serial line to a board: a device, a TCP connection, or a QEMU that we start. */
#pragma once

#include "interp/compiler.h"

struct target {
    const char *board, *port; /* at most one is set */
    unsigned baud;
};

/* Each returns a descriptor that does not block, or ends the process with advice. */
int port_open(const struct target *target);
int qemu_start(const char *board);
