/*
 * Boots a board's image in QEMU. Beside each image, the build leaves a file qemu.args with the
 * command for it, so this knows nothing of any one board. A chip that QEMU lacks has an emulator
 * that takes the same arguments; the command runs in the image's folder, so that it can be there.
 */
#include "tools/command/file.h"
#include "tools/command/port.h"
#include "tools/command/process.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { MOST_ARGUMENTS = 48, FOLDER_MAX = PATH_MAX / 2 };

static pid_t emulator;

/* The folder of board folders: share/tapedeck when installed, and build/ otherwise. */
static void find_images(char *folder)
{
    char self[FOLDER_MAX - 32] = "";
    if (readlink("/proc/self/exe", self, sizeof self - 1) < 0)
        process_fail(STATUS_DEVICE, "cannot find the images: %s", strerror(errno));
    const char *bin = dirname(self);
    snprintf(folder, FOLDER_MAX, "%s/../share/tapedeck", bin);
    if (access(folder, F_OK) != 0)
        snprintf(folder, FOLDER_MAX, "%s/..", bin);
}

static _Noreturn void fail_no_image(const char *folder, const char *board)
{
    char pattern[PATH_MAX];
    glob_t found = {0};
    snprintf(pattern, sizeof pattern, "%s/*/qemu.args", folder);
    glob(pattern, 0, NULL, &found);
    print(&errors, "tapedeck: error: no image for a board '%s'; make has built these:", board);
    for (size_t i = 0; i < found.gl_pathc; i++)
        print(&errors, " %s", basename(dirname(found.gl_pathv[i])));
    print(&errors, found.gl_pathc > 0 ? "\n" : " none\n");
    process_exit(STATUS_USAGE);
}

static void stop_emulator(void)
{
    kill(emulator, SIGKILL);
    while (waitpid(emulator, NULL, 0) < 0 && errno == EINTR)
        continue;
}

static _Noreturn void become_emulator(char *command, char *image, int line, pid_t parent)
{
    /* The kernel ends it if we are killed outright; a group of its own keeps Ctrl-C from it. */
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != parent)
        _exit(STATUS_DEVICE);
    setpgid(0, 0);
    int nothing = open("/dev/null", O_RDWR);
    dup2(nothing, STDIN_FILENO);
    dup2(nothing, STDOUT_FILENO);

    char socket[64];
    snprintf(socket, sizeof socket, "socket,id=console,fd=%d", dup(line));
    char *arguments[MOST_ARGUMENTS + 8];
    char *const rest[] = {"-nodefaults", "-display", "none", "-chardev",
                          socket,        "-kernel",  image,  NULL};
    unsigned count = 0;
    for (char *word = strtok(command, " \n"); word && count < MOST_ARGUMENTS;
         word = strtok(NULL, " \n"))
        arguments[count++] = word;
    memcpy(arguments + count, rest, sizeof rest);
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s", image);
    if (chdir(dirname(folder)) == 0)
        execvp(arguments[0], arguments);
    print(&errors, "tapedeck: error: cannot start %s: %s; install %s\n", arguments[0],
          strerror(errno), strncmp(arguments[0], "qemu", 4) == 0 ? "QEMU" : "it");
    _exit(STATUS_DEVICE);
}

int qemu_start(const char *board)
{
    char folder[FOLDER_MAX];
    char path[PATH_MAX];
    char command[512];
    find_images(folder);
    snprintf(path, sizeof path, "%s/%.200s/qemu.args", folder, board);
    bool known = file_read_line(path, command, sizeof command);
    snprintf(path, sizeof path, "%s/%.200s/tapedeck.elf", folder, board);
    if (!known || access(path, R_OK) != 0)
        fail_no_image(folder, board);

    int line[2];
    pid_t parent = getpid();
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, line) != 0 ||
        (emulator = fork()) < 0)
        process_fail(STATUS_DEVICE, "cannot start the emulator: %s", strerror(errno));
    if (emulator == 0)
        become_emulator(command, path, line[1], parent);
    atexit(stop_emulator);
    close(line[1]);
    return line[0];
}
