#include "kernel/parts.h"

const struct command autorun_command = {.name = "autorun", .missing_part = "flash"};

const struct medium *flash_medium(void)
{
    return NULL;
}

void flash_announce(struct sink *out)
{
    (void)out;
}

void flash_report_to(void (*report)(void))
{
    (void)report;
}
