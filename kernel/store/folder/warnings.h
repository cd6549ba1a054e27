/* Warnings about the stick as it was last read. The link may read it before the console does. */
#pragma once

#include "interp/sink.h"
#include "kernel/store/medium.h"

/* How far a warning has got. A command that it comes with was typed before it could be read. */
enum news { NEWS_UNTOLD, NEWS_TOLD, NEWS_READ };

static inline void news_advance(enum news *news, enum news to)
{
    if (*news + 1 == to)
        *news = to;
}

void warnings_start(struct sink *console);
/* Returns where to write the warnings that take the place of the last ones. */
struct sink *warnings_renew(void);
/*
 * The console hears each set of warnings once, and a host once in each command. `trouble` is why
 * the stick cannot be read now, or NULL.
 */
void warnings_give(struct sink *notes, const char *trouble);
void warnings_mark(enum notes_fate fate);
bool warnings_is_console(const struct sink *sink);
