/* The options of `run` and `debug`, parsed alike by the native command and the console. */
#pragma once

#include "interp/language.h"
#include "interp/sink.h"
#include "interp/text.h"

struct options {
    /* A job lies on the smallest board's stack, so this asks for no padding, and flags share. */
    uint64_t max_steps __attribute__((packed, aligned(4)));
    const struct language *language;
    unsigned programs, stack_size; /* 8track */
    uint32_t seed;
    bool upstream, stats, quiet;
    bool trace : 1, pins : 1, no_panel : 1, programs_given : 1, stack_size_given : 1,
        seed_given : 1;
};

static inline bool options_use_pins(const struct options *options)
{
    return WITH_PINS && options->pins;
}

static inline bool options_use_seed(const struct options *options)
{
    return options_use_pins(options) && options->seed_given;
}

void options_init(struct options *options);

/*
 * Parses the option that starts the NULL-terminated `words`. Returns how many words it took, or
 * 0 after writing a line to `errors` that says what is wrong.
 */
unsigned options_parse(struct options *options, char *const *words, struct sink *errors);

/* The same, but passes over an option that was `given`, or that says nothing of a program's
 * meaning. */
unsigned options_parse_meaning(struct options *options, const struct options *given,
                               char *const *words, struct sink *errors);

/* Takes the language from the file's name unless one was given. Explains a failure to `errors`. */
bool options_pick_language(struct options *options, const char *path, struct sink *errors);

/* Says that an option or a command needs a part that this image lacks. */
void options_explain_missing(struct sink *errors, const char *name, const char *part);
