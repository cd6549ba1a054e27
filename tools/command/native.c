#include "tools/command/native.h"

#include "kernel/console/keys.h"
#include "tools/command/native_pins.h"
#include "tools/command/process.h"
#include "tools/command/tty.h"
#include "tools/command/typing.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

/* Output that trickles into a pipe or a file is still sent on this often. */
enum { BUFFER_SIZE = 1 << 16, FLUSH_EVERY_MS = 100, SIGNAL_CHECK_MS = 100 };

/* A buffer for each stream, unless both lead to one file, where their order must be kept. */
static uint8_t output[2][BUFFER_SIZE];
static size_t other_length; /* of the one that the channel is not writing to */
static bool one_file;
static uint64_t flushed_ms;
static bool to_terminal;
static const uint8_t *unread;
static unsigned unread_count;

struct memory native_reserve(unsigned size)
{
    void *start = mmap(NULL, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start == MAP_FAILED)
        return (struct memory){0};
    /* Page faults are most of the cost of a large value. A small run touches only the two ends. */
    enum { SMALL_PAGES = 1 << 20 };
    if (size > 2 * SMALL_PAGES)
        madvise((uint8_t *)start + SMALL_PAGES, size - 2 * SMALL_PAGES, MADV_HUGEPAGE);
    return (struct memory){start, size};
}

struct memory native_pool(unsigned size)
{
    struct memory pool = native_reserve(size);
    if (!pool.start)
        process_fail(STATUS_NO_MEMORY, "cannot reserve a pool of %u bytes; lower --memory", size);
    return pool;
}

static uint8_t *buffer_of(const struct channel *channel)
{
    return channel->out.end - BUFFER_SIZE;
}

static void write_buffer(const uint8_t *buffer, size_t length)
{
    if (length > 0) {
        process_write(buffer == output[0] ? STDOUT_FILENO : STDERR_FILENO, buffer, length, NULL);
        flushed_ms = process_milliseconds();
    }
}

static void flush_native(struct channel *channel)
{
    uint8_t *buffer = buffer_of(channel);
    write_buffer(output[buffer == output[0]], other_length);
    write_buffer(buffer, (size_t)(channel->out.next - buffer));
    channel->out.next = buffer;
    other_length = 0;
}

static void swap_native(struct channel *channel)
{
    if (one_file)
        return;
    uint8_t *buffer = buffer_of(channel);
    uint8_t *other = output[buffer == output[0]];
    size_t length = (size_t)(channel->out.next - buffer);
    channel->out.next = other + other_length;
    channel->out.end = other + BUFFER_SIZE;
    other_length = length;
}

static bool are_one_file(int a, int b)
{
    struct stat first;
    struct stat second;
    return fstat(a, &first) == 0 && fstat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino && (fcntl(a, F_GETFL) & O_ACCMODE) != O_RDONLY;
}

static void put_native(struct sink *sink, uint8_t byte)
{
    flush_native((struct channel *)sink);
    *sink->next++ = byte;
}

void native_unread(const uint8_t *bytes, unsigned count)
{
    unread = bytes;
    unread_count = count;
}

/* They were read as keys, so a Ctrl-D has yet to do what the terminal makes of it. */
static int take_unread(const uint8_t **bytes, unsigned most)
{
    unsigned count = 0;
    while (count < smaller(unread_count, most) && unread[count] != CTRL('D'))
        count++;
    bool passes_end =
        count < smaller(unread_count, most) && (count == 0 || unread[count - 1] != '\n');
    *bytes = unread;
    unread += count + passes_end;
    unread_count -= count + passes_end;
    return (int)count;
}

int native_poll_input(const uint8_t **bytes, unsigned most, int wait_ms)
{
    static uint8_t input[BUFFER_SIZE];
    if (typing_is_on())
        return typing_read(bytes, wait_ms);
    if (unread_count > 0)
        return take_unread(bytes, most);
    *bytes = input;
    int count = process_read_input(input, smaller(most, sizeof input), wait_ms);
    return count < 0 ? TYPING_NOT_YET : count;
}

static int read_native(struct channel *channel, const uint8_t **bytes)
{
    flush_native(channel);
    for (;;) {
        if (process_should_suspend()) {
            tty_suspend();
            typing_show_again();
        }
        if (process_is_ending())
            return CHANNEL_CLOSED;
        if (process_take_interrupt()) {
            typing_cancel();
            return CHANNEL_INTERRUPTED;
        }
        if (typing_take_resize())
            return CHANNEL_RESIZED;
        int count = native_poll_input(bytes, BUFFER_SIZE, SIGNAL_CHECK_MS);
        if (count >= 0)
            return count;
    }
}

static bool native_stop_requested(struct channel *channel, unsigned wait_ms)
{
    if (process_should_suspend())
        tty_suspend();
    bool has_output = channel->out.next != buffer_of(channel) || other_length > 0;
    if (has_output && (to_terminal || process_should_stop() ||
                       process_milliseconds() - flushed_ms >= FLUSH_EVERY_MS))
        flush_native(channel);
    /* Only an animation waits, and it draws its next picture anyway. */
    if (wait_ms > 0)
        typing_take_resize();
    for (; wait_ms > 0 && !process_should_stop(); wait_ms -= smaller(wait_ms, SIGNAL_CHECK_MS))
        process_wait_for(-1, 0, (int)smaller(wait_ms, SIGNAL_CHECK_MS));
    return process_take_interrupt() || process_is_ending();
}

struct channel *native_channel(void)
{
    static struct channel channel = {
        .out = {.next = output[0], .end = output[0] + BUFFER_SIZE, .overflow = put_native},
        .flush = flush_native,
        .read = read_native,
        .stop_requested = native_stop_requested,
        .pins = &native_pins,
        .swap_streams = swap_native,
    };
    static bool ready;
    if (!ready) {
        to_terminal = isatty(STDOUT_FILENO) || isatty(STDERR_FILENO);
        one_file = are_one_file(STDOUT_FILENO, STDERR_FILENO);
        channel.is_screen = tty_has_screen();
        tty_measure(&channel);
        ready = true;
    }
    return &channel;
}
