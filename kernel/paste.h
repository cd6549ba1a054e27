#pragma once

/* Stores what is typed or pasted at the terminal, up to Ctrl-D. */
void paste_receive(const char *name);
