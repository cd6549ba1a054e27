#pragma once

#include <stddef.h>

/* Writes the bytes to stdout as a C string. */
void literal_write(const void *bytes, size_t size);
