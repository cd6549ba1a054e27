#include "interp/advice.h"

static bool begin_warning(struct adviser *adviser, enum warning kind, struct position at)
{
    if (adviser->given & 1U << kind)
        return false;
    adviser->given |= 1U << kind;
    print(adviser->out, "%s:%u:%u: warning: ", adviser->job->name, at.line + adviser->lines_skipped,
          at.column);
    return true;
}

void advice_warn(struct adviser *adviser, enum warning kind, struct position at, const char *text)
{
    if (begin_warning(adviser, kind, at))
        print(adviser->out, "%s\n", text);
}

static bool is_unicode_space(uint32_t c)
{
    return c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x205F ||
           c == 0x3000;
}

void advice_check_char(struct adviser *adviser, struct position at, int32_t c)
{
    /* An escape is put in a program's text on purpose, for colours. */
    bool is_stray_control =
        unicode_is_control((uint32_t)c) && c != '\n' && c != '\t' && c != '\033';
    if (!is_stray_control && !unicode_is_invisible((uint32_t)c))
        return;
    bool is_space = is_unicode_space((uint32_t)c);
    if (begin_warning(adviser, is_space ? WARN_UNICODE_SPACE : WARN_INVISIBLE, at))
        print(adviser->out, "U+%04X %s, but it %s; %s\n", (unsigned)c,
              is_space ? "looks like a space" : "cannot be seen",
              adviser->job->options.language->advice->stray_effect,
              is_space ? "retype it as a plain space" : "delete it");
}

void advice_review_columns(struct adviser *adviser, struct source *text)
{
    struct position tab = {0};
    for (int32_t c; (c = source_next(text)) != SOURCE_END;) {
        if (c == '\t' && tab.line != text->at.line)
            tab = text->at;
        else if (c > ' ' && tab.line == text->at.line)
            advice_warn(adviser, WARN_TAB, tab,
                        "a tab is one cell, so what follows is not in the column where it "
                        "appears; use spaces");
        advice_check_char(adviser, text->at, c);
    }
}

void advice_give(struct sink *out, const struct job *job)
{
    const struct advice *advice = job->options.language->advice;
    struct source text;
    if (!WITH_HELP || !advice || job->options.quiet ||
        source_open_program(&text, job->text, job->size))
        return;
    struct adviser adviser = {.out = out, .job = job, .lines_skipped = text.lines_skipped};
    advice->review(&adviser, &text);
}
