#include "kernel/store/name.h"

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
