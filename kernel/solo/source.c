/* Takes the place of interp/source.c, whose work the build has done. */
#include "kernel/solo/solo.h"

const struct message *source_open_program(struct source *source, const uint8_t *bytes, size_t size)
{
    *source = (struct source){.next = bytes,
                              .end = bytes + size,
                              .line_ended = true,
                              .lines_skipped = solo_lines_skipped};
    return NULL;
}

int32_t source_next(struct source *source)
{
    if (source->next == source->end)
        return SOURCE_END;
    uint32_t c = 0;
    source_advance(source);
    source->next += utf8_decode(source->next, (size_t)(source->end - source->next), &c);
    source->line_ended = c == '\n';
    return (int32_t)c;
}
