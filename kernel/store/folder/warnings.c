#include "kernel/store/folder/warnings.h"

#include "kernel/crc.h"

#include <string.h>

static uint8_t text[8192];
static struct sink writer;
static struct sink *console;
/* The CRC of what each was last told. */
static uint32_t console_heard, host_heard;
static bool is_on_screen; /* the console was told during this command */

void warnings_start(struct sink *new_console)
{
    console = new_console;
    console_heard = host_heard = 0;
    warnings_renew();
}

struct sink *warnings_renew(void)
{
    writer = (struct sink){text, text + sizeof text, NULL};
    return &writer;
}

void warnings_give(struct sink *notes, const char *trouble)
{
    unsigned size = (unsigned)(writer.next - text);
    if (size == sizeof text)
        text[size - 1] = '\n';
    uint32_t crc = crc32_add(0, text, size);
    if (trouble)
        crc = crc32_add(crc, trouble, strlen(trouble));
    uint32_t *heard = notes == console ? &console_heard : &host_heard;
    if (crc == *heard)
        return;
    *heard = crc;
    is_on_screen |= notes == console;
    sink_bytes(notes, text, size);
    if (trouble)
        print(notes, "warning: %s\n", trouble);
}

void warnings_mark(enum notes_fate fate)
{
    if (fate == NOTES_WIPED && is_on_screen)
        console_heard = 0;
    is_on_screen = false;
    host_heard = 0;
}

bool warnings_is_console(const struct sink *sink)
{
    return sink == console;
}
