/* An image that is one program. tools/make/solo.c writes these for it. */
#pragma once

#include "interp/machine.h"

/* It has no memory yet. Its text is as source_next gives it, in UTF-8. */
extern const struct job solo_job;
extern const uint8_t solo_lines_skipped;
