#pragma once

#include "interp/pool.h"

/*
 * Collects what is typed or pasted, up to Ctrl-D. The size is beyond the memory's if the text did
 * not fit. Returns false after explaining why the text must not be stored as `name`.
 */
bool paste_receive(const char *name, struct memory memory, unsigned *size);
