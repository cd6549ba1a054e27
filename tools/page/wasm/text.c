/* What the page asks about languages, files and names. */
#include "interp/language.h"
#include "interp/pins/request.h"
#include "interp/unicode.h"
#include "tools/page/wasm/host.h"

/* Answers its name, title and extensions, a line each, and then its card. */
EXPORT bool text_describe_language(unsigned index)
{
    const struct language *language = languages[index];
    if (!language)
        return false;
    print(&answer, "%s\n%s\n%s\n", language->name,
          language->title ? language->title : language->name, language->extensions);
    print(&answer, language->card);
    return true;
}

EXPORT bool text_takes_upstream(unsigned index)
{
    return languages[index]->takes_upstream;
}

EXPORT bool text_takes_sizes(unsigned index)
{
    return languages[index]->takes_sizes;
}

EXPORT void text_describe_pins(void)
{
    request_show_card(&answer);
}

/* Answers any problem with the file. */
EXPORT enum encoding text_find_encoding(const char *name, const uint8_t *bytes, unsigned size)
{
    struct source text;
    const struct message *problem = source_open(&text, bytes, size);
    if (problem) {
        print(&answer, "%s:%u:%u: error: ", name, text.at.line, text.at.column);
        print(&answer, problem);
    }
    return text.encoding;
}

EXPORT bool text_is_hidden(uint32_t c)
{
    return unicode_is_control(c) || unicode_is_invisible(c);
}

EXPORT unsigned text_width(uint32_t c)
{
    return unicode_width(c);
}
