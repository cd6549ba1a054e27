/* Finds boards by their USB identity, in Linux's /sys. TAPEDECK_ROOT names another root for that.
 */
#pragma once

/* Prints the USB serial ports, and any Pico that is waiting for firmware. */
void discovery_list(void);
/* Returns the device of the one attached board, or ends the process saying what there is. */
const char *discovery_find_board(void);
