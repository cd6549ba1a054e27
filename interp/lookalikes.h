/* Characters that word processors and other keyboard layouts put in the place of ASCII. */
#pragma once

#include "interp/compiler.h"

/* The ASCII character that this one can be taken for, or else the character itself. */
uint32_t lookalike_of(uint32_t c);
