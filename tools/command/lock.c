/*
 * picocom and tio use flock, screen uses TIOCEXCL, and minicom and C-Kermit leave their process id
 * in a file. But root passes TIOCEXCL, and minicom locks no pseudo-terminal, so we also look at who
 * has the device open.
 */
#include "tools/command/lock.h"

#include "tools/command/file.h"
#include "tools/command/process.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static struct {
    pid_t pid;
    int pipe; /* closes when we end, however that happens */
} janitor;

static void name_lock_file(char path[PATH_MAX], const char *device)
{
    char resolved[PATH_MAX];
    snprintf(path, PATH_MAX, "/var/lock/LCK..%.200s",
             file_base_name(realpath(device, resolved) ? resolved : device));
}

/* Returns 0 unless a lock file names another process that is still there. */
static pid_t lock_file_owner(const char *device)
{
    char path[PATH_MAX];
    char text[16];
    name_lock_file(path, device);
    pid_t owner = file_read_line(path, text, sizeof text) ? (pid_t)strtol(text, NULL, 10) : 0;
    return owner > 0 && owner != getpid() && (kill(owner, 0) == 0 || errno == EPERM) ? owner : 0;
}

static const char *program_of(pid_t pid)
{
    static char name[32];
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/comm", (int)pid);
    return file_read_line(path, name, sizeof name) ? name : "a program";
}

/* Anything else, such as a shell or a bridge, may have the device open and never read it. */
static bool is_terminal_program(pid_t pid)
{
    static const char *const names[] = {"minicom", "screen", "picocom",  "tio",     "kermit",
                                        "cu",      "putty",  "microcom", "tapedeck"};
    const char *program = program_of(pid);
    for (unsigned i = 0; i < COUNT(names); i++)
        if (strcmp(program, names[i]) == 0)
            return true;
    return false;
}

/* Returns another process that has the device open, a terminal program if there is one; or 0. */
static pid_t find_opener(const char *device)
{
    struct stat wanted;
    glob_t descriptors = {0};
    pid_t opener = 0;
    if (stat(device, &wanted) != 0)
        return 0;
    glob("/proc/[0-9]*/fd/*", 0, NULL, &descriptors);
    for (size_t i = 0; i < descriptors.gl_pathc; i++) {
        struct stat found;
        const char *path = descriptors.gl_pathv[i];
        pid_t pid = (pid_t)strtol(path + strlen("/proc/"), NULL, 10);
        if (pid != getpid() && pid != janitor.pid && stat(path, &found) == 0 &&
            S_ISCHR(found.st_mode) && found.st_rdev == wanted.st_rdev &&
            (opener == 0 || !is_terminal_program(opener)))
            opener = pid;
    }
    globfree(&descriptors);
    return opener;
}

const char *lock_holder(const char *device)
{
    static char description[64];
    pid_t holder = lock_file_owner(device);
    if (holder == 0 && (holder = find_opener(device)) == 0)
        return "";
    snprintf(description, sizeof description, "%s (process %d)", program_of(holder), (int)holder);
    return description;
}

/* Not every user may write one, and the other two locks hold without it. */
static bool write_lock_file(const char *path)
{
    unlink(path);
    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644);
    if (fd < 0)
        return false;
    dprintf(fd, "%10d\n", (int)getpid());
    close(fd);
    return true;
}

void lock_release(void)
{
    if (janitor.pid <= 0)
        return;
    close(janitor.pipe);
    while (waitpid(janitor.pid, NULL, 0) < 0 && errno == EINTR)
        continue;
    janitor.pid = 0;
}

/* A pseudo-terminal stays exclusive after we are killed, so another process has to undo that. */
static bool start_janitor(int fd, const char *lock_file)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0 || (janitor.pid = fork()) < 0)
        return false;
    if (janitor.pid > 0) {
        close(ends[0]);
        janitor.pipe = ends[1];
        atexit(lock_release);
        return true;
    }
    setsid();
    close(ends[1]);
    for (int standard = 0; standard <= STDERR_FILENO; standard++)
        close(standard);
    char nothing = 0;
    while (read(ends[0], &nothing, 1) < 0 && errno == EINTR)
        continue;
    if (lock_file)
        unlink(lock_file);
    ioctl(fd, TIOCNXCL);
    _exit(STATUS_OK);
}

bool lock_take(int fd, const char *device)
{
    pid_t opener = find_opener(device);
    if (lock_file_owner(device) != 0 || (opener != 0 && is_terminal_program(opener)) ||
        flock(fd, LOCK_EX | LOCK_NB) != 0)
        return false;

    char path[PATH_MAX];
    name_lock_file(path, device);
    if (start_janitor(fd, write_lock_file(path) ? path : NULL))
        ioctl(fd, TIOCEXCL);
    return true;
}
