#include "tools/command/progress.h"

#include "tools/command/process.h"

#include <stdio.h>
#include <unistd.h>

enum { LONG_TRANSFER = 2048, BAR_WIDTH = 30, NAME_WIDTH = 30 };

void progress_show(const char *name, unsigned done, unsigned total)
{
    if (total < LONG_TRANSFER || !isatty(STDERR_FILENO))
        return;
    print(&errors, "\r\033[K");
    if (done < total) {
        unsigned filled = (unsigned)((uint64_t)done * BAR_WIDTH / total);
        unsigned length = 0;
        while (length < NAME_WIDTH && name[length] != '\0')
            length++;
        print(&errors, "%.*s [", (int)length, name);
        sink_repeat(&errors, '#', filled);
        sink_repeat(&errors, ' ', BAR_WIDTH - filled);
        print(&errors, "] %3u%%", (unsigned)((uint64_t)done * 100 / total));
    }
    fflush(stderr);
}
