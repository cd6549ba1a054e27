/* The terminal's output side: the serial line and, where there is one, the screen. */
#pragma once

#include "interp/channel.h"

/* Turns LF into CRLF. */
extern struct sink console;
/* For programs and the debugger: input is edited a line at a time, and Ctrl-C mutes the output. */
extern struct channel console_channel;

PRINTF(1) void console_print(const char *format, ...);
/* Shows a character of a file: tabs and line ends as they are, and other controls spelt out. */
void console_show(uint32_t c);
/* Starts a new line, unless the cursor is at the start of one. */
void console_fresh_line(void);
/* Call before a run, to forget a Ctrl-D that the last one did not read. */
void console_open(void);
