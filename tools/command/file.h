/* Files on the host. */
#pragma once

#include "interp/pool.h"

/* Returns the path, or the path with .stape added if only that exists. */
const char *file_resolve(const char *path);
const char *file_base_name(const char *path);
/* Returns the whole file, from malloc. Ends the process if it is unreadable or above the limit. */
struct memory file_read(const char *path, unsigned limit);
/* Reads the first line, without its end. Returns false if there is none. */
bool file_read_line(const char *path, char *line, int room);
