#include "tools/command/file.h"

#include "tools/command/process.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool exists(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
}

const char *file_resolve(const char *path)
{
    static char longer[PATH_MAX];
    snprintf(longer, sizeof longer, "%s.stape", path);
    return !exists(path) && exists(longer) ? longer : path;
}

const char *file_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static _Noreturn void fail_to_read(const char *path)
{
    if (errno == EINTR)
        process_exit(STATUS_INTERRUPTED);
    print(&errors, "%s: error: %s\n", path, errno == ENOENT ? "no such file" : strerror(errno));
    process_exit(STATUS_NO_FILE);
}

static _Noreturn void fail_too_large(const char *path, unsigned limit)
{
    print(&errors, "%s: error: out of memory: the file is larger than the pool of %u bytes\n", path,
          limit);
    process_exit(STATUS_NO_MEMORY);
}

struct memory file_read(const char *path, unsigned limit)
{
    struct stat status;
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0 || fstat(fd, &status) != 0)
        fail_to_read(path);
    if (S_ISREG(status.st_mode) && status.st_size > limit)
        fail_too_large(path, limit);

    /* A pipe has no size, so read until the end whatever fstat said. */
    struct memory file = {0};
    for (size_t room = 0;;) {
        if (file.size == room) {
            room = room * 2 + 4096;
            uint8_t *larger = realloc(file.start, room);
            if (!larger)
                process_fail(STATUS_NO_MEMORY, "no memory to read %s", path);
            file.start = larger;
        }
        ssize_t count = read(fd, file.start + file.size, room - file.size);
        if (count < 0)
            fail_to_read(path);
        if (count == 0)
            break;
        if ((size_t)count > limit - file.size)
            fail_too_large(path, limit);
        file.size += (unsigned)count;
    }
    close(fd);
    return file;
}

bool file_read_line(const char *path, char *line, int room)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return false;
    bool found = fgets(line, room, file) != NULL;
    fclose(file);
    if (found)
        line[strcspn(line, "\n")] = '\0';
    return found;
}
