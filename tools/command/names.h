/* Finds what a name without its extension stands for, by the console's rule. */
#pragma once

#include "interp/sink.h"

#include <limits.h>

/* Starts zeroed, but for the name. */
struct name_search {
    const char *name;
    bool is_sure;
    unsigned count;
    char found[NAME_MAX + 1];
    char all[512];
};

/* Give the programs in sorted order. */
void names_consider(struct name_search *search, const char *program);
/* Returns whether several fit, having explained that of `path`. If not, `found` is it, or empty. */
bool names_are_ambiguous(const struct name_search *search, const char *path);
