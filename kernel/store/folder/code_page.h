/*
 * A short name's bytes are in a code page that the volume does not name. We take it to be 850, in
 * which mtools stores a name such as café.3c with no long name beside it.
 */
#pragma once

#include "interp/compiler.h"

/* Gives `_` for a control character. */
uint32_t code_page_character(uint8_t byte, bool in_lower_case);
