#include "interp/advice.h"
#include "interp/8track/8track.h"
#include "interp/lookalikes.h"

enum mode { IN_CODE, IN_TEXT, IN_ESCAPE };

static bool closes_text(uint32_t c)
{
    return c == '"' || c == '`';
}

/* Text may hold one. If no straight quote follows, it was meant to close the text. */
static void suspect_curly_quote(struct adviser *adviser, struct position at, uint32_t c)
{
    uint32_t meant = lookalike_of(c);
    if (meant == '\'' && c != meant)
        meant = '`';
    if (closes_text(meant))
        adviser->suspect = (struct lookalike){c, meant, at};
}

static void follow_8track(struct adviser *adviser, struct position at, int32_t c)
{
    if (adviser->mode == IN_CODE || c == '\n') {
        advice_check_lookalike(adviser, at, c, "#^\\/>|].+-*%=!~,dD\"0123456789");
        adviser->mode = c == '"' ? IN_TEXT : IN_CODE;
    } else if (adviser->mode == IN_ESCAPE) {
        adviser->mode = IN_TEXT;
    } else if (c == '\\') {
        adviser->mode = IN_ESCAPE;
    } else if (closes_text((uint32_t)c)) {
        adviser->mode = IN_CODE;
        adviser->suspect.c = 0;
    } else {
        suspect_curly_quote(adviser, at, (uint32_t)c);
    }
}

const struct advice track8_advice = {
    .review = advice_review_columns,
    .stray_effect = HELP_MESSAGE("is a cell, and outside text an unknown instruction"),
    .nul_effect = HELP_MESSAGE("is a cell, and moves what follows it by a column"),
    .follow = follow_8track,
};
