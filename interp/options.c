#include "interp/options.h"

#include <string.h>

void options_init(struct options *options)
{
    *options = (struct options){.max_steps = UINT64_MAX, .programs = 8, .stack_size = 8};
}

const char *parse_number(const char *text, uint64_t *number)
{
    const char *start = text;
    uint64_t value = 0;
    for (; is_digit((uint8_t)*text); text++) {
        unsigned digit = (unsigned)(*text - '0');
        if (value > UINT64_MAX / 10 || value * 10 + digit < digit)
            return NULL;
        value = value * 10 + digit;
    }
    *number = value;
    return text == start ? NULL : text;
}

enum option {
    UPSTREAM,
    STATS,
    LANG,
    MAX_STEPS,
    PROGRAMS,
    SHORT_PROGRAMS,
    STACK_SIZE,
    SHORT_STACK_SIZE,
    UNKNOWN
};

unsigned options_parse(struct options *options, char *const *words, struct sink *errors)
{
    const char *argument = words[1] ? words[1] : "";
    enum option option = UPSTREAM;
    for (const char *name =
             "--upstream\0--stats\0--lang\0--max-steps\0--programs\0-p\0--stacksize\0-s";
         option != UNKNOWN && strcmp(name, words[0]) != 0; option++)
        name += strlen(name) + 1;

    if (option <= STATS) {
        *(option == STATS ? &options->stats : &options->upstream) = true;
        return 1;
    }
    if (option == LANG) {
        options->language = language_find(argument, errors);
        return options->language ? 2 : 0;
    }
    if (option == UNKNOWN) {
        print(errors, PACKED("error: unknown option '%s'\n"), words[0]);
        return 0;
    }

    uint64_t number = 0;
    const char *rest = parse_number(argument, &number);
    bool is_programs = option == PROGRAMS || option == SHORT_PROGRAMS;
    if (option == MAX_STEPS)
        options->max_steps = number;
    else
        *(is_programs ? &options->programs : &options->stack_size) = (unsigned)number;
    if (rest && *rest == '\0' &&
        (option == MAX_STEPS || (number <= UINT32_MAX && number >= is_programs)))
        return 2;
    print(errors, PACKED("error: %s takes a number from %u to 2^%u - 1, not '%s'\n"), words[0],
          is_programs, option == MAX_STEPS ? 64 : 32, argument);
    return 0;
}

bool options_pick_language(struct options *options, const char *path, struct sink *errors)
{
    if (!options->language && !(options->language = language_named(language_extension(path)))) {
        print(errors, PACKED("%s: error: unknown extension; --lang takes one of:"), path);
        language_list(errors);
    }
    return options->language != NULL;
}
