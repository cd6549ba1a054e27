#include "tools/page/wasm/pointers.h"

#include "interp/view.h"
#include "tools/page/wasm/host.h"

#include <string.h>

enum { TABLE_BITS = 15, MOST_LISTED = 1 << (TABLE_BITS - 1) };

static uint64_t listed[1 << TABLE_BITS];
static unsigned listed_count;
static unsigned lines_skipped;

/* There can be millions of threads, but a cell has room for only one in each direction. */
static bool is_new(struct position at, enum pointer_kind kind)
{
    uint64_t key = (uint64_t)at.line << 35 | (uint64_t)at.column << 3 | kind;
    size_t slot = (size_t)(key * 0x9E3779B97F4A7C15U >> (64 - TABLE_BITS));
    for (; listed[slot] != 0; slot = (slot + 1) % COUNT(listed))
        if (listed[slot] == key)
            return false;
    if (listed_count == MOST_LISTED)
        return false;
    listed[slot] = key;
    listed_count++;
    return true;
}

static void list_one(struct position at, enum pointer_kind kind)
{
    static const char *const names[] = {
        [POINTER_IP] = "ip",     [POINTER_DP] = "dp",     [POINTER_RIGHT] = "right",
        [POINTER_DOWN] = "down", [POINTER_LEFT] = "left", [POINTER_UP] = "up",
    };
    if (is_new(at, kind))
        print(&answer, "%u %u %s\n", at.line + lines_skipped, at.column, names[kind]);
}

void pointers_list(const struct machine *m)
{
    const struct language *language = m->job->options.language;
    const struct tutor *tutor = tutor_of(m);
    struct position at;
    memset(listed, 0, sizeof listed);
    listed_count = 0;
    lines_skipped = m->source.lines_skipped;
    if (tutor && tutor->list_pointers)
        tutor->list_pointers(m, list_one);
    else
        for (unsigned i = 0; language->locate(m, i, &at); i++)
            list_one(at, POINTER_IP);
}
