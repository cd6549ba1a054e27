#include "interp/stape/lexer.h"

static bool is_blank(int32_t c)
{
    return c == ' ' || c == '\t' || c == '\f' || c == '\v';
}

enum token stape_next_token(struct source *text, int32_t *c)
{
    for (bool leading = text->line_ended; (*c = source_next(text)) != SOURCE_END;) {
        bool escaped = *c == '\\';
        if (escaped)
            *c = source_next(text);
        bool indent = leading && is_blank(*c);
        leading = *c == '\n' || indent;

        if (escaped && (leading || *c == '\\' || *c == '[' || *c == ']'))
            return TOKEN_ESCAPED_CELL;
        if (!escaped && !leading)
            return *c == '[' ? TOKEN_OPEN : *c == ']' ? TOKEN_CLOSE : TOKEN_CELL;
    }
    return TOKEN_END;
}
