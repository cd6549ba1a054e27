#include "tools/command/remote_store.h"

#include "tools/command/client.h"
#include "tools/command/native.h"
#include "tools/command/process.h"
#include "tools/command/remote.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct collector {
    struct sink sink; /* first, so that `grow` can find the rest */
    uint8_t *start;
};

static void grow(struct sink *sink, uint8_t byte)
{
    struct collector *collector = (struct collector *)sink;
    size_t size = (size_t)(sink->next - collector->start);
    size_t room = 2 * size + FRAME_PAYLOAD;
    if (!(collector->start = realloc(collector->start, room)))
        process_fail(STATUS_NO_MEMORY, "no memory for the board's answer");
    sink->next = collector->start + size;
    sink->end = collector->start + room;
    *sink->next++ = byte;
}

static enum status pass_on(enum frame_type type, const char *name)
{
    return remote_command(type, name, &(struct following){.name = name})->payload[0];
}

/* The answer is from malloc, and has a NUL after it. */
static enum status collect(enum frame_type type, const char *name, struct memory *answer)
{
    struct collector collector = {.sink.overflow = grow};
    const struct following following = {.name = name, .output = &collector.sink};
    enum status status = remote_command(type, name, &following)->payload[0];
    sink_byte(&collector.sink, '\0');
    *answer =
        (struct memory){collector.start, (unsigned)(collector.sink.next - collector.start) - 1};
    return status;
}

enum status remote_put(const char *name, struct memory file)
{
    remote_upload(name, file.start, file.size);
    return pass_on(REQUEST_PUT, name);
}

enum status remote_remove(const char *name)
{
    return pass_on(REQUEST_REMOVE, name);
}

enum status remote_get(const char *name)
{
    return pass_on(REQUEST_GET, name);
}

enum status remote_list(void)
{
    return pass_on(REQUEST_LIST, "");
}

enum status remote_autorun(const char *name)
{
    if (client_revision() == 0)
        process_fail(STATUS_DEVICE,
                     "this firmware has autorun only at its prompt; type it in "
                     "tapedeck console, or flash the board again");
    struct memory chosen;
    enum status status = collect(REQUEST_AUTORUN, name ? name : "", &chosen);
    struct channel *channel = native_channel();
    if (status == STATUS_OK)
        print(&channel->out, "autorun: %s\n", chosen.size > 0 ? (char *)chosen.start : "off");
    channel->flush(channel);
    free(chosen.start);
    return status;
}

static void search_files(struct name_search *search, struct memory files)
{
    for (size_t at = sizeof(struct link_file); at < files.size;) {
        const char *name = (char *)files.start + at;
        names_consider(search, name);
        at += strlen(name) + 1 + sizeof(struct link_file);
    }
}

/* Older firmware has only the listing for people: a size, an origin and a name on each line. */
static void search_listing(struct name_search *search, char *listing)
{
    for (char *line = strtok(listing, "\n"); line; line = strtok(NULL, "\n")) {
        char name[NAME_MAX + 1];
        if (sscanf(line, " %*[0-9] %*s %255s", name) == 1)
            names_consider(search, name);
    }
}

void remote_search(struct name_search *search)
{
    struct memory answer;
    if (client_revision() > 0) {
        collect(REQUEST_FILES, "", &answer);
        search_files(search, answer);
    } else {
        collect(REQUEST_LIST, "", &answer);
        search_listing(search, (char *)answer.start);
    }
    free(answer.start);
}

enum status remote_fetch(const char *name, struct memory *text)
{
    return collect(REQUEST_GET, name, text);
}
