/* The user's own terminal. Its mode is put back when the process ends or is stopped. */
#pragma once

#include "interp/channel.h"

/* Whether stdout is a terminal that can show the debugger's highlighting. */
bool tty_has_screen(void);
/* Whether all three streams are one that is ours to use, with no script's lines waiting. */
bool tty_has_a_person(void);
/* Gives the channel the size of that screen. */
void tty_measure(struct channel *channel);
/* Puts the terminal, if stdout is one, in place of a stdin that is used up. */
void tty_become_stdin(void);

/* These return false if stdin is no terminal. */

/* Keys come at once and are not echoed, but Ctrl-C and Ctrl-Z still signal. */
bool tty_take_keys(void);
/* Every byte passes as it is, both ways. */
bool tty_make_raw(void);

void tty_restore(void);
/* The same, for good. */
void tty_give_back(void);
/* Erases and echoes, as the terminal would have if they had not been taken. Returns the count. */
unsigned tty_cook(uint8_t *keys, unsigned count);
/* Text that puts the screen right, which tty_restore will write. */
void tty_set_farewell(const char *text);
/* Stops the process, as process_suspend does. */
void tty_suspend(void);
/* Whether it has come back from that since the last call. */
bool tty_take_resumption(void);
