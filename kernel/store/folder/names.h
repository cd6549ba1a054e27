/* The names of files, as FAT and the systems that share the stick see them. All are UTF-8. */
#pragma once

#include "interp/compiler.h"

/* Reads a character and moves past it. Gives 0 at the end, and a surrogate for an invalid byte. */
uint32_t names_take(const char **name);
/* Whether they are the same but for letter case. */
bool names_clash(const char *a, const char *b);
/* What other systems leave in every folder. */
bool names_is_litter(const char *name);
/* NULL, or a sentence on why a new file cannot have that name. */
const char *names_objection(const char *name);
/* Makes a file's name one that can be typed: a space or a leading hyphen becomes `_`. */
void names_make_typable(char *name);
/* Whether that, or a guess at a code page, could have made the same name of two files. */
bool names_may_be_shared(const char *typable);
