/* The one decoder of program text. It reads the file in place, so it costs no memory. */
#pragma once

#include "interp/message.h"

enum { SOURCE_END = -1, SOURCE_INVALID = -2 };

/* Both count from 1. Line 0 means that the place is unknown. */
struct position {
    unsigned line, column;
};

static inline bool position_equals(struct position a, struct position b)
{
    return a.line == b.line && a.column == b.column;
}

enum encoding { SOURCE_UTF8, SOURCE_UTF16_LE, SOURCE_UTF16_BE };

/* A cursor over the text: copy it to read the same text again. */
struct source {
    const uint8_t *next, *end;
    struct position at; /* of the character last read */
    enum encoding encoding;
    bool line_ended, finished;
    uint8_t lines_skipped; /* to be added to at.line for a line of the file */
};

/* Moves the position on to the character that is about to be read. */
static inline void source_advance(struct source *source)
{
    if (source->line_ended) {
        source->at.line++;
        source->at.column = 0;
    }
    source->at.column++;
}

bool source_is_marked_utf32(const uint8_t *bytes, size_t size);
/* Checks the whole file. Returns NULL, or what is wrong at source->at. */
const struct message *source_open(struct source *source, const uint8_t *bytes, size_t size);
/* The same, but leaves out a first line that starts with #! and names tapedeck. */
const struct message *source_open_program(struct source *source, const uint8_t *bytes, size_t size);
/* If the text starts with such a line, reads up to that name. If not, it may read some of it. */
bool source_find_command(struct source *source);

/* Returns a code point or SOURCE_END. Each line ends in one '\n'; empty last lines are left out. */
int32_t source_next(struct source *source);
