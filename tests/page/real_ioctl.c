/* Loaded into Chromium before umockdev's library, whose ioctl refuses what a serial port needs. */
#include <dlfcn.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static pid_t loaded_in;

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    return (int)syscall(SYS_ioctl, fd, request, argument);
}

/*
 * A child opens files between fork and exec. If another thread was in umockdev at the fork, the
 * child would wait for its lock for ever.
 */
int open64(const char *file, int oflag, ...)
{
    va_list arguments;
    va_start(arguments, oflag);
    bool creates = oflag & O_CREAT || (oflag & O_TMPFILE) == O_TMPFILE;
    mode_t mode = creates ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    if (loaded_in != 0 && getpid() != loaded_in)
        return (int)syscall(SYS_openat, AT_FDCWD, file, oflag, mode);
    int (*next)(const char *, int, ...) = dlsym(RTLD_NEXT, "open64");
    return next(file, oflag, mode);
}

/* The browser's own children crash with umockdev. The scripts that start it must pass that on. */
__attribute__((constructor)) static void spare_the_children(void)
{
    char path[256] = "";
    loaded_in = getpid();
    if (readlink("/proc/self/exe", path, sizeof path - 1) > 0 && strstr(path, "chrom"))
        unsetenv("LD_PRELOAD");
}
