/* Names. A program's is whatever can be typed at the prompt as one word. */
#pragma once

#include "interp/sink.h"

enum { LONGEST_NAME = 63 };

/* Explains a failure to `errors`. */
bool name_check(const char *name, struct sink *errors);
