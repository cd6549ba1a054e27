/* Holds a board's output while stdout is blocked, since a serial line will not wait for us. */
#pragma once

#include "interp/compiler.h"

bool backlog_is_empty(void);
/* What does not fit is dropped, and a mark takes its place. */
void backlog_add(const uint8_t *bytes, unsigned count);
/* Writes as much as stdout is sure to take, once it is ready. */
void backlog_write_some(void);
void backlog_write_all(void);
