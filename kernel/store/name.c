#include "kernel/store/name.h"

#include "interp/language.h"
#include "interp/text.h"

#include <string.h>

bool name_check(const char *name, struct sink *errors)
{
    unsigned length = 0;
    while ((uint8_t)name[length] > ' ')
        length++;
    if (name[length] == '\0' && length > 0 && length <= LONGEST_NAME && *name != '-')
        return true;
    print(errors, MESSAGE("%s: error: a name is 1 to %u bytes, with no space or leading -\n"), name,
          LONGEST_NAME);
    return false;
}

enum name_fit name_fit(const char *name, const char *program)
{
    if (!text_starts_with(program, name))
        return FIT_NONE;
    const char *rest = program + strlen(name);
    if (*rest == '\0' || strcmp(rest, ".stape") == 0)
        return FIT_SURE;
    return *rest == '.' && language_named(rest + 1) ? FIT_POSSIBLE : FIT_NONE;
}
