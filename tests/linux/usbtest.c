/* Usage: usbtest DEVICE INTERFACE TEST. Runs one test of the kernel's usbtest driver five times. */
#include <fcntl.h>
#include <linux/usbdevice_fs.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/time.h>

/* The driver has no header for user space. */
struct test_request {
    unsigned test, iterations, length, vary, queued;
    struct timeval duration;
};

#define USBTEST_REQUEST _IOWR('U', 100, struct test_request)

int main(int argc, char **argv)
{
    if (argc != 4) {
        fputs("usage: usbtest DEVICE INTERFACE TEST\n", stderr);
        return EXIT_FAILURE;
    }
    struct test_request test = {
        .test = (unsigned)strtoul(argv[3], NULL, 10),
        .iterations = 5,
        .length = 512,
        .vary = 512,
        .queued = 16,
    };
    struct usbdevfs_ioctl request = {(int)strtol(argv[2], NULL, 10), (int)USBTEST_REQUEST, &test};
    int fd = open(argv[1], O_RDWR);
    if (fd < 0 || ioctl(fd, USBDEVFS_IOCTL, &request) < 0) {
        perror("usbtest");
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
