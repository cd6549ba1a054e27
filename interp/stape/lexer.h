/* Which characters of a Stape source are cells. */
#pragma once

#include "interp/source.h"

enum token { TOKEN_END, TOKEN_CELL, TOKEN_ESCAPED_CELL, TOKEN_OPEN, TOKEN_CLOSE };

/* Passes over what is dropped. The token is the character `c`, at text->at. */
enum token stape_next_token(struct source *text, int32_t *c);
