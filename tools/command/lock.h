/* Keeps a serial device to one program at a time, in each of the ways that terminal programs use.
 */
#pragma once

#include "interp/compiler.h"

/* Holds the open device until this process ends. Returns false if another program has it. */
bool lock_take(int fd, const char *device);
/* Lets go of it sooner. */
void lock_release(void);
/* Names another process that has the device open or locked, as far as we may see; or "". */
const char *lock_holder(const char *device);
