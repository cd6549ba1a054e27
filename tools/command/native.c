#include "tools/command/native.h"

#include "tools/command/process.h"
#include "tools/command/tty.h"
#include "tools/command/typing.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* Output that trickles into a pipe or a file is still sent on this often. */
enum { BUFFER_SIZE = 1 << 16, FLUSH_EVERY_MS = 100, SIGNAL_CHECK_MS = 100 };

static uint8_t output[BUFFER_SIZE];
static uint64_t flushed_ms;
static bool to_terminal;

struct memory native_pool(unsigned size)
{
    void *start = mmap(NULL, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED)
        process_fail(STATUS_NO_MEMORY, "cannot reserve a pool of %u bytes; lower --memory", size);
    return (struct memory){start, size};
}

static void flush_native(struct channel *channel)
{
    size_t length = (size_t)(channel->out.next - output);
    channel->out.next = output;
    if (length > 0) {
        process_write(channel->to_stderr ? STDERR_FILENO : STDOUT_FILENO, output, length, NULL);
        flushed_ms = process_milliseconds();
    }
}

static void put_native(struct sink *sink, uint8_t byte)
{
    flush_native((struct channel *)sink);
    *sink->next++ = byte;
}

int native_read_ready(uint8_t *bytes, size_t room)
{
    ssize_t count = read(STDIN_FILENO, bytes, room);
    if (count >= 0 || errno == EINTR || errno == EAGAIN)
        return (int)count;
    /* A closed stdin, or a terminal that has hung up, is just the end of the input. */
    if (errno != EBADF && errno != EIO)
        process_fail(STATUS_DEVICE, "cannot read the input: %s", strerror(errno));
    return 0;
}

int native_poll_input(const uint8_t **bytes, unsigned most, int wait_ms)
{
    static uint8_t input[BUFFER_SIZE];
    if (typing_is_on())
        return typing_read(bytes, wait_ms);
    *bytes = input;
    bool ready = process_wait_for(STDIN_FILENO, POLLIN, wait_ms);
    int count = ready ? native_read_ready(input, smaller(most, sizeof input)) : -1;
    return count < 0 ? TYPING_NOT_YET : count;
}

static int read_native(struct channel *channel, const uint8_t **bytes)
{
    flush_native(channel);
    for (;;) {
        if (process_should_suspend())
            tty_suspend();
        if (process_is_ending())
            return CHANNEL_CLOSED;
        if (process_take_interrupt()) {
            typing_cancel();
            return CHANNEL_INTERRUPTED;
        }
        int count = native_poll_input(bytes, BUFFER_SIZE, SIGNAL_CHECK_MS);
        /* The window may have been resized meanwhile. */
        if (count >= 0 && typing_is_on())
            tty_measure(channel);
        if (count >= 0)
            return count;
    }
}

static bool native_stop_requested(struct channel *channel, unsigned wait_ms)
{
    if (process_should_suspend())
        tty_suspend();
    if (channel->out.next != output && (to_terminal || process_should_stop() ||
                                        process_milliseconds() - flushed_ms >= FLUSH_EVERY_MS))
        flush_native(channel);
    for (; wait_ms > 0 && !process_should_stop(); wait_ms -= smaller(wait_ms, SIGNAL_CHECK_MS))
        process_wait_for(-1, 0, (int)smaller(wait_ms, SIGNAL_CHECK_MS));
    return process_take_interrupt() || process_is_ending();
}

struct channel *native_channel(void)
{
    static struct channel channel = {
        .out = {.next = output, .end = output + sizeof output, .overflow = put_native},
        .flush = flush_native,
        .read = read_native,
        .stop_requested = native_stop_requested,
    };
    static bool ready;
    if (!ready) {
        to_terminal = isatty(STDOUT_FILENO);
        channel.is_screen = tty_has_screen();
        tty_measure(&channel);
        ready = true;
    }
    return &channel;
}
