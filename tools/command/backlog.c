#include "tools/command/backlog.h"

#include "tools/command/process.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

enum { CAPACITY = 1 << 20 };

static const char gap_mark[] = "<output lost here>";

static struct {
    unsigned count;
    bool in_gap;
    uint8_t bytes[CAPACITY + sizeof gap_mark];
} backlog;

bool backlog_is_empty(void)
{
    return backlog.count == 0;
}

static void append(const void *bytes, unsigned count)
{
    memcpy(backlog.bytes + backlog.count, bytes, count);
    backlog.count += count;
}

void backlog_add(const uint8_t *bytes, unsigned count)
{
    /* A gap lasts until there is plenty of room, or a slow reader would get little but marks. */
    if (backlog.count + count <= (backlog.in_gap ? CAPACITY / 2 : CAPACITY)) {
        append(bytes, count);
        backlog.in_gap = false;
    } else if (!backlog.in_gap) {
        append(gap_mark, sizeof gap_mark - 1);
        backlog.in_gap = true;
    }
}

static void write_first(unsigned count)
{
    process_write(STDOUT_FILENO, backlog.bytes, count, NULL);
    backlog.count -= count;
    memmove(backlog.bytes, backlog.bytes + count, backlog.count);
}

void backlog_write_some(void)
{
    write_first(smaller(backlog.count, PIPE_BUF));
}

void backlog_write_all(void)
{
    write_first(backlog.count);
}
