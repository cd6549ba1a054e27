/* The user's own terminal. Its mode is put back when the process ends or is stopped. */
#pragma once

#include "interp/channel.h"

/* Whether stdout is a terminal that can show the debugger's highlighting. */
bool tty_has_screen(void);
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
/* Stops the process, as process_suspend does. */
void tty_suspend(void);
