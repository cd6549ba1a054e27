#include "interp/shebang.h"

#include <string.h>

/* Longer than any word that means something, so one that is cut short is still refused. */
enum { WORD_SIZE = 32 };

/* Reads on to the next word, which is empty at the end of the line. -p9 and --lang='3c' are two. */
static void read_word(struct source *line, char word[WORD_SIZE])
{
    struct sink out = {.next = (uint8_t *)word, .end = (uint8_t *)word + WORD_SIZE - 1};
    for (struct source ahead = *line;; *line = ahead) {
        uint32_t c = (uint32_t)source_next(&ahead);
        size_t length = (size_t)((char *)out.next - word);
        bool separates = c <= ' ' || c == '=' || c == '"' || c == '\'';
        bool ends_name = length == 2 && *word == '-' && !is_digit((uint8_t)word[1]) && is_digit(c);
        if (c == '\n' || (separates && length > 0) || ends_name)
            break;
        if (!separates)
            sink_char(&out, c);
    }
    *out.next = '\0';
}

bool shebang_apply(struct job *job, struct sink *errors)
{
    struct source line;
    /* Loading will report a fault in the text. What comes before it can still be read. */
    source_open(&line, job->text, job->size);
    if (!source_find_command(&line))
        return true;

    const struct options given = job->options;
    char name[WORD_SIZE];
    char value[WORD_SIZE];
    char *const words[] = {name, value, NULL};
    for (read_word(&line, value); *value != '\0';) {
        memcpy(name, value, sizeof name);
        unsigned column = line.at.column + 1 - (unsigned)strlen(name);
        read_word(&line, value);
        /* The place goes before the message, so a first try finds out whether there is one. */
        if (options_parse_meaning(&job->options, &given, words, &(struct sink){0}) == 0) {
            print(errors, MESSAGE("%s:1:%u: "), job->name, column);
            return options_parse_meaning(&job->options, &given, words, errors);
        }
    }
    return true;
}

bool shebang_complete_options(struct job *job, struct sink *errors)
{
    return shebang_apply(job, errors) && options_pick_language(&job->options, job->name, errors);
}
