#include "interp/message.h"

/* Each is its texts end to end, with their NULs. An index would undo much of the saving. */
static const char messages[] = PACKED_MESSAGES;
static const char phrases[] = PACKED_PHRASES;

enum { IS_PACKED = sizeof messages > 1 };

static const char *text_numbered(const char *texts, uintptr_t number)
{
    for (; number > 0; texts++)
        if (*texts == '\0')
            number--;
    return texts;
}

void format_open(struct format_reader *reader, const char *format)
{
    uintptr_t number = (uintptr_t)format;
    reader->depth = 0;
    reader->next[0] =
        IS_PACKED && number < MOST_MESSAGES ? text_numbered(messages, number) : format;
}

uint8_t format_next(struct format_reader *reader)
{
    for (;;) {
        uint8_t code = (uint8_t)*reader->next[reader->depth]++;
        if (IS_PACKED && code >= FIRST_PHRASE_CODE)
            reader->next[++reader->depth] = text_numbered(phrases, code - FIRST_PHRASE_CODE);
        else if (code == '\0' && reader->depth > 0)
            reader->depth--;
        else
            return code;
    }
}
