#include "interp/advice.h"
#include "interp/3c/3c.h"

#define UPSTREAM "A$[]"

static const char upstream_too[] = UPSTREAM "q:>_.d/+*-&ia,=vkjVKJxcr";

enum mode { IN_CODE, IN_CHARACTER, IN_FEED, IN_STRING };

static enum mode mode_after(enum mode mode, int32_t c)
{
    if (c == '\n' || mode == IN_CHARACTER)
        return IN_CODE;
    if (mode == IN_CODE)
        return c == ':' ? IN_CHARACTER : c == '>' ? IN_FEED : IN_CODE;
    if (mode == IN_FEED)
        return c == ':' ? IN_STRING : c == '|' ? IN_CODE : IN_FEED;
    return c == ':' ? IN_FEED : IN_STRING;
}

static void follow_3c(struct adviser *adviser, struct position at, int32_t c)
{
    const char *instructions =
        upstream_too + (adviser->job->options.upstream ? 0 : sizeof UPSTREAM - 1);
    if (adviser->mode == IN_CODE || adviser->mode == IN_FEED)
        advice_check_lookalike(adviser, at, c, adviser->mode == IN_CODE ? instructions : ":|");
    adviser->mode = mode_after(adviser->mode, c);
}

const struct advice c3_advice = {
    .review = advice_review_columns,
    .stray_effect = HELP_MESSAGE("takes a column, and is kept in a string"),
    .follow = follow_3c,
};
