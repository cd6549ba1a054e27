#include "interp/language.h"

#include "interp/sink.h"

/* The build defines this as LANGUAGE(8track) LANGUAGE(3c) and so on, from its LANGS variable. */
#ifndef LANGUAGES
#error "LANGUAGES is not defined"
#endif

#define LANGUAGE(name) extern const struct language language_##name;
LANGUAGES
#undef LANGUAGE

#define LANGUAGE(name) &language_##name,
const struct language *const languages[] = {LANGUAGES NULL};
#undef LANGUAGE

static int lower_case(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

/* Whether `word`, in any letter case, is one of the space-separated `words`. */
static bool is_among(const char *word, const char *words)
{
    for (;;) {
        const char *rest = word;
        while (*words > ' ' && lower_case(*rest) == *words) {
            rest++;
            words++;
        }
        if (*rest == '\0' && *words <= ' ')
            return true;
        while (*words > ' ')
            words++;
        if (*words++ == '\0')
            return false;
    }
}

const struct language *language_named(const char *name)
{
    const struct language *const *language = languages;
    while (*language && !is_among(name, (*language)->name))
        language++;
    return *language;
}

const struct language *language_of_file(const char *path)
{
    const char *extension = "";
    for (; *path; path++)
        if (*path == '.')
            extension = path + 1;
    const struct language *const *language = languages;
    while (*language && !is_among(extension, (*language)->extensions))
        language++;
    return *language;
}

void language_list(struct sink *out)
{
    for (const struct language *const *language = languages; *language; language++)
        print(out, " %s", (*language)->name);
}
