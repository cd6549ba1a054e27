#include "kernel/store/folder/twins.h"

#include "kernel/store/folder/listing.h"
#include "kernel/store/name.h"

#include <string.h>

enum { MOST_WATCHED = 256 };

static struct watch {
    char name[LONGEST_NAME + 1];
    char file[LONGEST_NAME + 1]; /* that it stands for; as long as the name */
    uint64_t at;                 /* of that file's entry */
    bool has_namesake;           /* as release 1.2 could make, so only the place tells them apart */
    bool has_passed;
    enum news news;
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

void twins_watch(const char *name, const struct entry *holder, const struct entry *twin)
{
    struct watch *watch = watch_of(name);
    if (!watch && count < MOST_WATCHED && strlen(name) <= LONGEST_NAME) {
        watch = memset(&watches[count++], 0, sizeof *watch);
        memcpy(watch->name, name, strlen(name));
        memcpy(watch->file, holder->name, strlen(name));
        watch->at = holder->at;
    }
    if (watch)
        watch->has_namesake |= strcmp(holder->name, twin->name) == 0;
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
        if (strcmp(entry.name, watch->file) != 0 ||
            (watch->has_namesake && entry.at != watch->at)) {
            memcpy(watch->file, entry.name, strlen(watch->name));
            watch->news = NEWS_UNTOLD;
            watch->has_passed = true;
        }
        watch->at = entry.at;
        if (watch->has_passed && watch->news != NEWS_READ) {
            print(warnings, "%s: warning: that name now stands for another file, '%s'\n",
                  watch->name, watch->file);
            passed++;
        }
    }
    return passed;
}

void twins_advance(enum news to, bool is_listed)
{
    for (struct watch *watch = watches; watch < watches + count; watch++)
        if (to == NEWS_READ || is_listed || !watch->has_passed)
            news_advance(&watch->news, to);
}

bool twins_hold_back(const char *name)
{
    const struct watch *watch = watch_of(name);
    return watch && watch->news != NEWS_READ;
}
