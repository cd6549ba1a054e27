#include "interp/advice.h"
#include "interp/lookalikes.h"
#include "interp/stape/lexer.h"
#include "interp/stape/stape.h"

#define NUMBERS "-0123456789"

static const char numbers_too[] = NUMBERS "CXVOQIJ+*#M=_<>{}%@&HF~L[]\\";
static const char *const instructions = numbers_too + sizeof NUMBERS - 1;

static int32_t next_char(struct source text)
{
    return source_next(&text);
}

/* Unless something can enter or unstaple a loop, what is in one is only text or a number. */
static bool may_run_loops(struct source text)
{
    int32_t c = 0;
    while (c != '=' && c != '{' && c != SOURCE_END)
        c = source_next(&text);
    return c != SOURCE_END;
}

/* A dash between two digits is more likely a range in a text. */
static bool is_part_of_number(uint32_t before, int32_t c, int32_t after)
{
    uint32_t seen = lookalike_of((uint32_t)c);
    unsigned neighbours = (unsigned)is_digit(before) + is_digit((uint32_t)after);
    return is_digit(seen) ? neighbours > 0 : seen == '-' && neighbours == 1;
}

static void review_stape(struct adviser *adviser, struct source *text)
{
    struct position first_blank = {0};
    const char *in_loops = may_run_loops(*text) ? instructions : "";
    int depth = 0;
    int32_t c = 0;
    for (enum token token; (token = stape_next_token(text, &c)) != TOKEN_END;) {
        bool blank = token == TOKEN_CELL && (c == ' ' || c == '\t');
        if (!blank)
            first_blank.line = 0;
        else if (first_blank.line != text->at.line)
            first_blank = text->at;
        if (blank && next_char(*text) == '\n')
            advice_say(
                adviser, WARN_TRAILING_BLANK, first_blank,
                MESSAGE("blanks that end a line are cells, and shift the operands; delete them, or "
                        "move the line break\n"));
        if (token == TOKEN_CELL)
            advice_check_char(adviser, text->at, c);
        bool is_code = depth == 0 || is_part_of_number(adviser->previous, c, next_char(*text));
        advice_check_lookalike(adviser, text->at, c, is_code ? numbers_too : in_loops);
        if (token == TOKEN_OPEN || token == TOKEN_CLOSE) {
            depth += token == TOKEN_OPEN ? 1 : -1;
            adviser->comment_line = 0; /* the words were one loop's text */
            adviser->previous = '\n';
        }
    }
}

const struct advice stape_advice = {
    .review = review_stape,
    .stray_effect = HELP_MESSAGE("is a cell, even at the start of a line"),
};
