/* The parser refuses the part's requests, so what would carry them out is not needed. */
#include "kernel/gadgets/gadgets.h"

#include "boards/board.h"

unsigned gadgets_find_pin(const char *name)
{
    (void)name;
    return PIN_ABSENT;
}

void gadgets_free_pin(struct machine *m, const struct pin_request *request, unsigned pin)
{
    (void)m;
    (void)request;
    (void)pin;
}

void gadgets_end_wave(unsigned pin)
{
    (void)pin;
}

void gadgets_reset(void)
{
}

void gadgets_show_help(struct sink *out)
{
    (void)out;
}
