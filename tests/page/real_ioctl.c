/* Loaded into Chromium before umockdev's library, whose ioctl refuses what a serial port needs. */
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    return (int)syscall(SYS_ioctl, fd, request, argument);
}

/* The browser's own children crash with umockdev. The scripts that start it must pass that on. */
__attribute__((constructor)) static void spare_the_children(void)
{
    char path[256] = "";
    if (readlink("/proc/self/exe", path, sizeof path - 1) > 0 && strstr(path, "chrom"))
        unsetenv("LD_PRELOAD");
}
