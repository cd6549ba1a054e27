#pragma once

/* Draws a bar on stderr, if that is a terminal and the transfer is long, until all is done. */
void progress_show(const char *name, unsigned done, unsigned total);
