#include "kernel/parts.h"

void pins_connect(struct channel *channel)
{
    (void)channel;
}

void pins_reset(void)
{
}

void pins_show_help(struct sink *out)
{
    options_explain_missing(out, "--pins", "pins");
}
