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

static bool is(const char *word, const char *option)
{
    return strcmp(word, option) == 0;
}

unsigned options_parse(struct options *options, char *const *words, struct sink *errors)
{
    const char *name = words[0];
    const char *argument = words[1] ? words[1] : "";
    if (is(name, "--upstream")) {
        options->upstream = true;
        return 1;
    }
    if (is(name, "--stats")) {
        options->stats = true;
        return 1;
    }
    if (is(name, "--lang")) {
        options->language = language_find(argument, errors);
        return options->language ? 2 : 0;
    }

    uint64_t number = 0;
    const char *rest = parse_number(argument, &number);
    uint64_t most = UINT32_MAX;
    unsigned least = 0;
    if (is(name, "--max-steps")) {
        options->max_steps = number;
        most = UINT64_MAX;
    } else if (is(name, "--programs") || is(name, "-p")) {
        options->programs = (unsigned)number;
        least = 1;
    } else if (is(name, "--stacksize") || is(name, "-s")) {
        options->stack_size = (unsigned)number;
    } else {
        print(errors, PACKED("error: unknown option '%s'\n"), name);
        return 0;
    }
    if (rest && *rest == '\0' && number >= least && number <= most)
        return 2;
    print(errors, PACKED("error: %s takes %u to %llu, not '%s'\n"), name, least,
          (unsigned long long)most, argument);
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
