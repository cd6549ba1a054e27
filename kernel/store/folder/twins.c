#include "kernel/store/folder/twins.h"

#include "kernel/store/folder/listing.h"
#include "kernel/store/name.h"

#include <string.h>

enum { MOST_WATCHED = 256 };

static struct watch {
    char name[LONGEST_NAME + 1];
    char file[LONGEST_NAME + 1]; /* that it stands for; as long as the name */
    enum { UNHEARD, HEARD, SETTLED } news;
    bool has_passed; /* and the user may not know */
} watches[MOST_WATCHED];

static unsigned count;

static struct watch *watch_of(const char *name)
{
    for (struct watch *watch = watches; watch < watches + count; watch++)
        if (strcmp(watch->name, name) == 0)
            return watch;
    return NULL;
}

void twins_forget(void)
{
    count = 0;
}

void twins_watch(const char *name, const char *file)
{
    if (watch_of(name) || count == MOST_WATCHED || strlen(name) > LONGEST_NAME)
        return;
    struct watch *watch = memset(&watches[count++], 0, sizeof *watch);
    memcpy(watch->name, name, strlen(name));
    memcpy(watch->file, file, strlen(name));
}

unsigned twins_follow(struct walk folder, struct sink *warnings)
{
    unsigned passed = 0;
    for (unsigned i = count; i > 0; i--) {
        struct watch *watch = &watches[i - 1];
        struct entry entry;
        bool exists = listing_find(folder, watch->name, &entry);
        if (folder.volume->failed)
            break;
        if (!exists) {
            *watch = watches[--count];
            continue;
        }
        if (strcmp(entry.name, watch->file) != 0) {
            memcpy(watch->file, entry.name, strlen(watch->name));
            watch->news = UNHEARD;
            watch->has_passed = true;
        }
        if (watch->has_passed && watch->news != SETTLED) {
            print(warnings, "%s: warning: that name now stands for another file, '%s'\n",
                  watch->name, watch->file);
            passed++;
        }
    }
    return passed;
}

void twins_settle(void)
{
    for (struct watch *watch = watches; watch < watches + count; watch++)
        if (watch->news == HEARD)
            watch->news = SETTLED;
}

void twins_hear(void)
{
    for (struct watch *watch = watches; watch < watches + count; watch++)
        if (watch->news == UNHEARD)
            watch->news = HEARD;
}

bool twins_hold_back(const char *name)
{
    struct watch *watch = watch_of(name);
    if (!watch || watch->news == SETTLED)
        return false;
    watch->news = HEARD;
    return true;
}
