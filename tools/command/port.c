#include "tools/command/port.h"

#include "tools/command/lock.h"
#include "tools/command/process.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

enum { CONNECT_TIMEOUT_MS = 3000 };

/* Returns a connected socket, or -1 with errno set. */
static int connect_before(const struct addrinfo *address, uint64_t deadline_ms)
{
    int fd = socket(address->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return -1;
    int error = connect(fd, address->ai_addr, address->ai_addrlen) == 0 ? 0 : errno;
    if (error == EINPROGRESS) {
        uint64_t now = process_milliseconds();
        socklen_t size = sizeof error;
        error = ETIMEDOUT;
        if (now < deadline_ms && process_wait_for(fd, POLLOUT, (int)(deadline_ms - now)))
            getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &size);
    }
    if (error != 0) {
        close(fd);
        errno = error;
        return -1;
    }
    int on = 1;
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    return fd;
}

static int open_tcp(const char *port)
{
    char host[NI_MAXHOST];
    const char *start = port + strlen("tcp:");
    const char *colon = strrchr(start, ':');
    if (!colon || colon == start || colon[1] == '\0')
        process_fail(STATUS_USAGE, "'%s' is not of the form tcp:HOST:PORT", port);
    int bracket = *start == '[' && colon[-1] == ']';
    snprintf(host, sizeof host, "%.*s", (int)(colon - start) - 2 * bracket, start + bracket);

    struct addrinfo *found = NULL;
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM};
    int error = getaddrinfo(host, colon + 1, &hints, &found);
    if (error != 0)
        process_fail(STATUS_DEVICE, "cannot find %s: %s; check the host and port", port,
                     gai_strerror(error));
    int fd = -1;
    uint64_t deadline_ms = process_milliseconds() + CONNECT_TIMEOUT_MS;
    for (const struct addrinfo *address = found; address && fd < 0; address = address->ai_next)
        fd = connect_before(address, deadline_ms);
    if (fd < 0)
        process_fail(STATUS_DEVICE, "cannot connect to %s: %s; check that its server is running",
                     port, strerror(errno));
    freeaddrinfo(found);
    return fd;
}

static speed_t speed_for(unsigned baud)
{
    static const struct {
        unsigned baud;
        speed_t speed;
    } speeds[] = {
        {9600, B9600},     {19200, B19200},   {38400, B38400},   {57600, B57600},
        {115200, B115200}, {230400, B230400}, {460800, B460800}, {921600, B921600},
    };
    for (unsigned i = 0; i < COUNT(speeds); i++)
        if (speeds[i].baud == baud)
            return speeds[i].speed;
    process_fail(STATUS_USAGE, "--baud takes a standard rate from 9600 to 921600, not %u", baud);
}

static _Noreturn void fail_to_open(const char *device, int error)
{
    const char *advice = "check the cable and the name; tapedeck ports lists them";
    if (error == EACCES || error == EPERM)
        advice = "join its group (sudo adduser $USER dialout) and log in again";
    else if (error == ENOTTY)
        advice = "--port takes a serial device, or tcp:HOST:PORT";
    process_fail(STATUS_DEVICE, "cannot open %s: %s; %s", device, strerror(error), advice);
}

/* Waits a little, since a program that has just ended may not have let go yet. */
static int open_and_lock(const char *device)
{
    enum { TRIES = 10, BETWEEN_TRIES_MS = 50 };
    for (unsigned tries = 0; tries < TRIES; tries++) {
        int fd = open(device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
        if (fd < 0 ? errno != EBUSY : !isatty(fd))
            fail_to_open(device, errno);
        if (fd >= 0 && lock_take(fd, device))
            return fd;
        if (fd >= 0)
            close(fd);
        process_wait_for(-1, 0, BETWEEN_TRIES_MS);
    }
    const char *holder = lock_holder(device);
    process_fail(STATUS_DEVICE, "%s is in use%s%s; close the other program", device,
                 *holder != '\0' ? " by " : "", holder);
}

static int open_device(const char *device, unsigned baud)
{
    speed_t speed = speed_for(baud);
    int fd = open_and_lock(device);
    struct termios mode;
    if (tcgetattr(fd, &mode) != 0)
        fail_to_open(device, errno);

    cfmakeraw(&mode);
    cfsetspeed(&mode, speed);
    mode.c_iflag &= ~(tcflag_t)(IXOFF | IXANY);
    mode.c_cflag |= CLOCAL | CREAD;
    /* Without HUPCL, DTR stays up on closing, so the next open makes no edge to reset a board. */
    mode.c_cflag &= ~(tcflag_t)(HUPCL | CRTSCTS | CSTOPB);
    if (tcsetattr(fd, TCSANOW, &mode) != 0)
        fail_to_open(device, errno);
    return fd;
}

int port_open(const struct target *target)
{
    if (target->board)
        return qemu_start(target->board);
    if (strncmp(target->port, "tcp:", 4) == 0)
        return open_tcp(target->port);
    return open_device(target->port, target->baud);
}
