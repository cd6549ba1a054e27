#include "tools/command/names.h"

#include "kernel/store/name.h"
#include "tools/command/process.h"

#include <stdio.h>
#include <string.h>

void names_consider(struct name_search *search, const char *program)
{
    enum name_fit fit = name_fit(search->name, program);
    if (fit == FIT_NONE || search->is_sure)
        return;
    search->is_sure = fit == FIT_SURE;
    search->count++;
    snprintf(search->found, sizeof search->found, "%s", program);
    size_t length = strlen(search->all);
    snprintf(search->all + length, sizeof search->all - length, " %s", program);
}

bool names_are_ambiguous(const struct name_search *search, const char *path)
{
    if (search->is_sure || search->count <= 1)
        return false;
    print(&errors, "%s: error: %u programs fit; add the extension:%s\n", path, search->count,
          search->all);
    return true;
}
