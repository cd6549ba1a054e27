/* The host's end of the link: each request is repeated until its reply comes whole. */
#pragma once

#include "kernel/link/frame.h"
#include "tools/command/port.h"

/* Takes over the board until the process ends. A second call does nothing. */
void client_connect(const struct target *target);
/* Of the link: 0 for firmware 1.0 and 1.1. */
unsigned client_revision(void);
/* How large an upload can be. */
unsigned client_room(void);
/* How much of it one request can carry. */
unsigned client_longest_payload(void);
/* The reply lasts until the next request. If none comes, this ends the process with advice. */
const struct frame *client_request(enum frame_type type, const void *payload, unsigned length);
/* Repeats the last request, so that the board does not give up on us while we are blocked. */
void client_keep_alive(void);
