#include "kernel/store/folder/names.h"

#include "interp/text.h"
#include "interp/unicode.h"

enum { SURROGATE = 0xD800 };

uint32_t names_take(const char **name)
{
    uint32_t c = 0;
    int length = utf8_decode((const uint8_t *)*name, UTF8_MAX, &c);
    *name += c == 0 ? 0 : length > 0 ? length : 1;
    return length > 0 ? c : SURROGATE + c;
}

/* For the Latin, Greek and Cyrillic letters in common use. */
static uint32_t in_upper_case(uint32_t c)
{
    static const struct {
        uint16_t first, last, stride, upper;
    } lower_case[] = {
        {'a', 'z', 1, 'A'},       {0xE0, 0xF6, 1, 0xC0},    {0xF8, 0xFE, 1, 0xD8},
        {0xFF, 0xFF, 1, 0x178},   {0x101, 0x12F, 2, 0x100}, {0x133, 0x137, 2, 0x132},
        {0x13A, 0x148, 2, 0x139}, {0x14B, 0x177, 2, 0x14A}, {0x17A, 0x17E, 2, 0x179},
        {0x3AC, 0x3AC, 1, 0x386}, {0x3AD, 0x3AF, 1, 0x388}, {0x3B1, 0x3C1, 1, 0x391},
        {0x3C3, 0x3CB, 1, 0x3A3}, {0x3CC, 0x3CC, 1, 0x38C}, {0x3CD, 0x3CE, 1, 0x38E},
        {0x430, 0x44F, 1, 0x410}, {0x450, 0x45F, 1, 0x400}, {0x491, 0x4BF, 2, 0x490},
    };
    for (unsigned i = 0; i < COUNT(lower_case); i++) {
        uint32_t offset = c - lower_case[i].first;
        if (c >= lower_case[i].first && c <= lower_case[i].last &&
            offset % lower_case[i].stride == 0)
            return lower_case[i].upper + offset;
    }
    return c;
}

/* What follows that start of the name, in any letter case; or NULL. */
static const char *after(const char *name, const char *start)
{
    while (*start != '\0')
        if (in_upper_case(names_take(&name)) != in_upper_case(names_take(&start)))
            return NULL;
    return name;
}

bool names_clash(const char *a, const char *b)
{
    const char *rest = after(a, b);
    return rest && *rest == '\0';
}

bool names_is_litter(const char *name)
{
    return *name == '.' || names_clash(name, "Thumbs.db") || names_clash(name, "desktop.ini");
}

static bool is_device_in_windows(const char *name)
{
    static const char *const devices[] = {"COM", "LPT", "AUX", "CON", "NUL", "PRN"};
    enum { NUMBERED = 2 };
    for (unsigned i = 0; i < COUNT(devices); i++) {
        const char *rest = after(name, devices[i]);
        if (rest && i < NUMBERED)
            rest = *rest >= '1' && *rest <= '9' ? rest + 1 : NULL;
        if (rest && (*rest == '\0' || *rest == '.'))
            return true;
    }
    return false;
}

const char *names_objection(const char *name)
{
    uint32_t last = 0;
    for (const char *rest = name; *rest != '\0';) {
        last = names_take(&rest);
        if (text_has("\"*/:<>?\\|", last))
            return "FAT forbids \" * / : < > ? \\ | in a name";
        if (!unicode_is_scalar(last))
            return "a name on the stick must be UTF-8";
    }
    if (last == '.')
        return "FAT forbids a dot at the end of a name";
    if (is_device_in_windows(name))
        return "Windows takes that name for a device, and could not open the file";
    return names_is_litter(name)
               ? "a file of that name would be hidden, as other systems' litter is"
               : NULL;
}

void names_make_typable(char *name)
{
    for (char *c = name; *c != '\0'; c++)
        if ((uint8_t)*c <= ' ' || (*c == '-' && c == name))
            *c = '_';
}

bool names_may_be_shared(const char *typable)
{
    while (*typable != '\0' && *typable != '_' && (uint8_t)*typable <= '~')
        typable++;
    return *typable != '\0';
}
