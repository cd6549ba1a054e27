#include "interp/advice.h"
#include "interp/stape/lexer.h"
#include "interp/stape/stape.h"

static bool is_at_line_end(struct source text)
{
    return source_next(&text) == '\n';
}

static void review_stape(struct adviser *adviser, struct source *text)
{
    struct position first_blank = {0};
    int32_t c = 0;
    for (enum token token; (token = stape_next_token(text, &c)) != TOKEN_END;) {
        bool blank = token == TOKEN_CELL && (c == ' ' || c == '\t');
        if (!blank)
            first_blank.line = 0;
        else if (first_blank.line != text->at.line)
            first_blank = text->at;
        if (blank && is_at_line_end(*text))
            advice_warn(adviser, WARN_TRAILING_BLANK, first_blank,
                        "blanks that end a line are cells, and shift the operands; delete them, or "
                        "move the line break");
        if (token == TOKEN_CELL)
            advice_check_char(adviser, text->at, c);
    }
}

const struct advice stape_advice = {
    .review = review_stape,
    .stray_effect = "is a cell, even at the start of a line",
};
