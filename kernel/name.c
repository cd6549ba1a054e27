#include "kernel/name.h"

#include "interp/unicode.h"

#include <string.h>

bool name_check(const char *name, struct sink *errors)
{
    size_t left = strlen(name);
    bool good = left > 0 && left <= LONGEST_NAME && *name != '-';
    for (const uint8_t *next = (const uint8_t *)name; good && left > 0;) {
        uint32_t c = 0;
        int length = utf8_decode(next, left, &c);
        good = length > 0 && c != ' ' && !unicode_is_control(c);
        next += good ? length : 0;
        left -= (size_t)length;
    }
    if (!good)
        print(errors,
              PACKED("%s: error: a name is 1 to %u bytes, with no space, control or leading -\n"),
              name, LONGEST_NAME);
    return good;
}
