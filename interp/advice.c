#include "interp/advice.h"

#include "interp/lookalikes.h"
#include "interp/text.h"

bool advice_begin(struct adviser *adviser, enum warning kind, struct position at)
{
    if (adviser->given & 1U << kind)
        return false;
    adviser->given |= 1U << kind;
    print(adviser->out, MESSAGE("%s:%u:%u: warning: "), adviser->job->name,
          at.line + adviser->lines_skipped, at.column);
    return true;
}

void advice_warn(struct adviser *adviser, enum warning kind, struct position at, const char *text)
{
    if (advice_begin(adviser, kind, at))
        print(adviser->out, "%s\n", text);
}

void advice_say(struct adviser *adviser, enum warning kind, struct position at,
                const struct message *text)
{
    if (advice_begin(adviser, kind, at))
        print(adviser->out, text);
}

static bool is_unicode_space(uint32_t c)
{
    return c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200A) || c == 0x202F || c == 0x205F ||
           c == 0x3000;
}

bool advice_check_char(struct adviser *adviser, struct position at, int32_t c)
{
    /* An escape is put in a program's text on purpose, for colours. */
    bool is_stray_control =
        unicode_is_control((uint32_t)c) && c != '\n' && c != '\t' && c != '\033';
    if (!is_stray_control && !unicode_is_invisible((uint32_t)c))
        return false;
    const struct advice *advice = adviser->job->options.language->advice;
    bool is_space = is_unicode_space((uint32_t)c);
    if (advice_begin(adviser, is_space ? WARN_UNICODE_SPACE : WARN_INVISIBLE, at)) {
        print(adviser->out,
              is_space ? MESSAGE("U+%04X looks like a space, but it ")
                       : MESSAGE("U+%04X cannot be seen, but it "),
              (unsigned)c);
        print(adviser->out,
              c == 0 && advice->nul_effect ? advice->nul_effect : advice->stray_effect);
        print(adviser->out,
              is_space ? MESSAGE("; retype it as a plain space\n") : MESSAGE("; delete it\n"));
    }
    return true;
}

/* In a comment, whatever is beyond ASCII most likely is one. */
static bool is_letter(uint32_t c)
{
    enum { LOWER_CASE = 'a' - 'A', LAST_ASCII = 0x7F };
    return c > LAST_ASCII || (c | LOWER_CASE) - 'a' <= 'z' - 'a';
}

void advice_warn_of_lookalike(struct adviser *adviser, const struct lookalike *lookalike)
{
    if (lookalike->c != 0 && advice_begin(adviser, WARN_LOOKALIKE, lookalike->at))
        print(adviser->out,
              MESSAGE("'%c' (U+%04X) looks like '%c', but does not act as one; retype it\n"),
              (int)lookalike->c, (unsigned)lookalike->c, (int)lookalike->meant);
}

/* A suspect is held while only words follow it, since they may show that it began a comment. */
void advice_check_lookalike(struct adviser *adviser, struct position at, int32_t c,
                            const char *instructions)
{
    uint32_t seen = lookalike_of((uint32_t)c);
    bool is_instruction = text_has(instructions, seen);
    bool in_word = is_letter(seen) && is_letter(adviser->previous);
    bool starts_word = is_letter(seen) && adviser->previous == ' ';
    bool touches_code = is_digit(adviser->previous) || text_has(instructions, adviser->previous);
    adviser->previous = seen;
    if (in_word && !is_instruction)
        adviser->comment_line = at.line;
    if (adviser->comment_line == at.line) {
        adviser->suspect.c = 0;
        return;
    }
    if (c == ' ' ? adviser->suspect_ends_code : !in_word && !starts_word)
        advice_warn_of_lookalike(adviser, &adviser->suspect);
    if (is_instruction && seen != (uint32_t)c && adviser->suspect.c == 0) {
        adviser->suspect = (struct lookalike){(uint32_t)c, seen, at};
        adviser->suspect_ends_code = touches_code;
    }
}

static void check_first_line(struct adviser *adviser, struct source text)
{
    int32_t c = ' ';
    while (c == ' ' || c == '\t')
        c = source_next(&text);
    if (c == '\n' && source_next(&text) != SOURCE_END)
        advice_say(adviser, WARN_EMPTY_START, (struct position){1, 1},
                   MESSAGE("the program starts on this line, which is empty; delete it\n"));
}

void advice_review_columns(struct adviser *adviser, struct source *text)
{
    const struct advice *advice = adviser->job->options.language->advice;
    check_first_line(adviser, *text);
    struct position tab = {0};
    for (int32_t c; (c = source_next(text)) != SOURCE_END;) {
        if (c == '\t' && tab.line != text->at.line)
            tab = text->at;
        else if (c > ' ' && tab.line == text->at.line)
            advice_say(adviser, WARN_TAB, tab,
                       MESSAGE("a tab is one cell, so what follows is not in the column where it "
                               "appears; use spaces\n"));
        advice_check_char(adviser, text->at, c);
        if (advice->follow)
            advice->follow(adviser, text->at, c);
    }
}

/* Whether most groups of that many bytes are all zeros but for one, as ASCII is in a wide encoding.
 */
static bool is_in_units_of(const struct job *job, unsigned width)
{
    unsigned units = job->size / width;
    unsigned fitting = 0;
    for (unsigned unit = 0; unit < units; unit++) {
        unsigned zeros = 0;
        for (unsigned i = 0; i < width; i++)
            zeros += job->text[unit * width + i] == 0;
        fitting += zeros == width - 1;
    }
    return fitting > units / 2;
}

/* 16 or 32 if the text seems to be in UTF-16 or UTF-32 with no mark, and otherwise 0. */
static unsigned unmarked_bits(const struct job *job, const struct source *text)
{
    if (text->encoding != SOURCE_UTF8 || source_is_marked_utf32(job->text, job->size))
        return 0;
    return is_in_units_of(job, 4) ? 32 : is_in_units_of(job, 2) ? 16 : 0;
}

void advice_give(struct sink *out, const struct job *job)
{
    if (!WITH_HELP || job->options.quiet)
        return;
    const struct advice *advice = job->options.language->advice;
    struct source text;
    const struct message *problem = source_open_program(&text, job->text, job->size);
    struct adviser adviser = {.out = out, .job = job, .lines_skipped = text.lines_skipped};
    unsigned bits = unmarked_bits(job, &text);
    if (bits != 0)
        print(
            out,
            MESSAGE("%s:1:1: warning: this looks like UTF-%u with no byte-order mark, but is read "
                    "as UTF-8; save the file as UTF-8\n"),
            job->name, bits);
    else if (advice && !problem)
        advice->review(&adviser, &text);
    advice_warn_of_lookalike(&adviser, &adviser.suspect);
}
