/* The debugger's commands, or input below a panel: a line at a time, with editing and history. */
#pragma once

#include "interp/channel.h"

enum { TYPING_NOT_YET = -100 };

/* From here on, input is read through typing_read, which echoes to the screen. */
void typing_start(struct channel *screen, unsigned prompt_width);
bool typing_is_on(void);
/* Puts text before whatever is typed next. */
void typing_insert(const char *text);
/* Returns at most LINE_SIZE bytes as channel.read does, or TYPING_NOT_YET after that wait. */
int typing_read(const uint8_t **bytes, int wait_ms);
/* Whether the screen has changed size since the last call. The next read shows its line again. */
bool typing_take_resize(void);
/* The next read shows its line again, which the shell has covered. */
void typing_show_again(void);
/* Drops a line that is half typed, after Ctrl-C. */
void typing_cancel(void);
/* Drops what is typed for a moment. Returns true at Enter or the end of the input. */
bool typing_wait_for_enter(void);
