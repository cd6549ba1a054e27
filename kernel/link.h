#pragma once

/* Serves the host until it leaves or falls silent. The start of a frame was just read. */
void link_serve(void);
