#include "interp/advice.h"
#include "interp/8track/8track.h"
#include "interp/lookalikes.h"

enum mode { IN_CODE, IN_TEXT, IN_ESCAPE };

static bool closes_text(uint32_t c)
{
    return c == '"' || c == '`';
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
        adviser->suspect = 0;
    } else if (closes_text(lookalike_of((uint32_t)c))) {
        /* Text may hold a curly quote. If no straight one follows, it was meant to close it. */
        adviser->suspect = (uint32_t)c;
        adviser->suspect_at = at;
    }
}

const struct advice track8_advice = {
    .review = advice_review_columns,
    .stray_effect = HELP_MESSAGE("is a cell, and outside text an unknown instruction"),
    .nul_effect = HELP_MESSAGE("is a cell, and moves what follows it by a column"),
    .follow = follow_8track,
};
