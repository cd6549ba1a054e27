#include "interp/advice.h"
#include "interp/lookalikes.h"
#include "interp/tapes/tapes.h"

static void check_symbol(struct adviser *adviser, struct position at, int32_t c)
{
    const struct lookalike symbol = {(uint32_t)c, lookalike_of((uint32_t)c), at};
    if (symbol.meant != symbol.c)
        advice_warn_of_lookalike(adviser, &symbol);
    else if (c != '\t' && tapes_symbol_value(c) < 0 && advice_begin(adviser, WARN_LEFT_OUT, at))
        print(adviser->out,
              MESSAGE("'%c' is left out, since only ASCII has symbols; replace it, or put it "
                      "in a comment\n"),
              (int)c);
}

/* Comments may hold anything, so this stops at the first. */
static void review_line(struct adviser *adviser, struct source *text, int32_t c)
{
    struct position first_space = {0};
    bool leading = true;
    for (; c != '\n' && c != '#'; c = source_next(text)) {
        if (c == '\\' && (c = source_next(text)) != '#' && c != '\\')
            return;
        if (c == ' ' && leading)
            advice_say(
                adviser, WARN_LEADING_BLANK, text->at,
                MESSAGE("a space that starts a line is a cell worth 10; delete it, or indent with "
                        "tabs\n"));
        else if (c == ' ' && first_space.line == 0)
            first_space = text->at;
        if (tapes_symbol_value(c) >= 0 && c != ' ') {
            leading = false;
            first_space.line = 0;
        }
        if (!advice_check_char(adviser, text->at, c))
            check_symbol(adviser, text->at, c);
    }
    if (c == '\n' && first_space.line != 0)
        advice_say(
            adviser, WARN_TRAILING_BLANK, first_space,
            MESSAGE(
                "a space that ends a line is a cell worth 10; delete it, or put \\ after it\n"));
}

static void review_tapes(struct adviser *adviser, struct source *text)
{
    for (int32_t c; (c = source_next(text)) != SOURCE_END; tapes_skip_line(text))
        review_line(adviser, text, c);
}

const struct advice tapes_advice = {
    .review = review_tapes,
    .stray_effect = HELP_MESSAGE("is ignored, where a space is a cell"),
};
