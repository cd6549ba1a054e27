#include "tools/command/client.h"

#include "tools/command/lock.h"
#include "tools/command/process.h"
#include "tools/command/tty.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    RETRY_MS = 300, /* well beyond the board's heartbeat */
    HELLO_RETRY_MS = 100,
    SILENCE_MS = 4000,
    EMULATOR_SILENCE_MS = 20000, /* a loaded machine can be slow to start QEMU */
    FAREWELL_MS = 1000,
    KEEP_ALIVE_MS = 500,
    FILLER = 200,
    FRAMING = 10, /* bytes around a payload */
};

enum trouble { NO_TROUBLE, SILENT, HUNG_UP, FORGOTTEN, NO_LINK, STOPPED };

static struct {
    struct target target;
    int fd;
    bool in_session;
    uint32_t nonce;
    unsigned room, longest_payload, revision;
    struct frame request, reply;
    struct frame_reader reader;
    uint8_t received[1024];
    size_t received_count, received_used;
} client;

static bool send_request(unsigned filler)
{
    uint8_t bytes[FILLER + 2 * sizeof(struct frame) + 4];
    struct sink line = {.next = bytes, .end = bytes + sizeof bytes};
    const struct frame *request = &client.request;
    sink_repeat(&line, 0, filler);
    frame_write(&line, request->type, request->sequence, request->payload, request->length);

    /* If the line is blocked, what was left unsent counts as lost and is retried. */
    for (const uint8_t *next = bytes;
         next != line.next && process_wait_for(client.fd, POLLOUT, RETRY_MS);) {
        ssize_t count = write(client.fd, next, (size_t)(line.next - next));
        if (count < 0 && errno != EAGAIN && errno != EINTR)
            return false;
        next += count > 0 ? count : 0;
    }
    return true;
}

static bool answers_request(const struct frame *frame)
{
    if (frame->sequence != client.request.sequence || frame->type < 'a')
        return false;
    if (client.request.type != REQUEST_HELLO)
        return frame->type != REPLY_HELLO;
    /* Replies to an earlier client may still be on their way. */
    return frame->type == REPLY_HELLO && frame->length >= offsetof(struct hello, longest_payload) &&
           memcmp(frame->payload + offsetof(struct hello, nonce), &client.nonce,
                  sizeof client.nonce) == 0;
}

/* SILENT means that the request should be sent again. */
static enum trouble await_reply(uint64_t deadline_ms)
{
    const struct frame *frame = &client.reader.frame;
    for (bool damaged = false;;) {
        while (client.received_used < client.received_count) {
            enum frame_progress progress =
                frame_read(&client.reader, client.received[client.received_used++]);
            if (progress == FRAME_DAMAGED ||
                (progress == FRAME_GOOD && frame->type == REPLY_DAMAGED)) {
                damaged = true;
            } else if (progress == FRAME_GOOD && frame->type == REPLY_NO_LINK) {
                return NO_LINK;
            } else if (progress == FRAME_GOOD && answers_request(frame)) {
                client.reply = *frame;
                return frame->type == REPLY_NO_SESSION ? FORGOTTEN : NO_TROUBLE;
            }
        }
        uint64_t now = process_milliseconds();
        if (damaged || now >= deadline_ms)
            return SILENT;
        if (!process_wait_for(client.fd, POLLIN, (int)(deadline_ms - now)))
            continue;
        ssize_t count = read(client.fd, client.received, sizeof client.received);
        if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR))
            return HUNG_UP;
        client.received_used = 0;
        client.received_count = count > 0 ? (size_t)count : 0;
    }
}

static enum trouble exchange(unsigned patience_ms)
{
    bool greeting = client.request.type == REQUEST_HELLO;
    unsigned frames_ms = 2 * (client.longest_payload + FRAMING) * 10 * 1000 / client.target.baud;
    uint64_t give_up_ms = process_milliseconds() + patience_ms;
    enum trouble trouble = SILENT;
    for (unsigned tries = 0; trouble == SILENT && process_milliseconds() < give_up_ms; tries++) {
        if (greeting && process_should_stop())
            return STOPPED;
        /* A board that is waiting for the rest of a YMODEM packet hears nothing until it has it. */
        if (!send_request(greeting && tries >= 2 && client.target.port ? FILLER : 0))
            return HUNG_UP;
        trouble = await_reply(process_milliseconds() +
                              (greeting ? HELLO_RETRY_MS : RETRY_MS + frames_ms));
    }
    return trouble;
}

static void exchange_or_fail(void)
{
    const char *name = client.target.board ? "the emulator" : client.target.port;
    enum trouble trouble = exchange(client.target.board ? EMULATOR_SILENCE_MS : SILENCE_MS);
    /* We may have caught the port just before a reboot took it away. */
    if (trouble == HUNG_UP && !client.in_session && port_is_a_device(&client.target)) {
        port_close(client.fd);
        client.fd = port_open(&client.target);
        trouble = exchange(SILENCE_MS);
    }
    if (trouble == NO_TROUBLE)
        return;
    client.in_session = false;
    if (trouble == STOPPED)
        process_exit(STATUS_INTERRUPTED);
    if (trouble == HUNG_UP)
        process_fail(STATUS_DEVICE, "%s closed the connection%s", name,
                     client.target.board ? "" : "; check the cable");
    if (trouble == NO_LINK)
        process_fail(STATUS_DEVICE,
                     "the image on %s was built without the part 'link'; use tapedeck console, or "
                     "build with it in PARTS",
                     name);
    if (trouble == FORGOTTEN)
        process_fail(STATUS_DEVICE,
                     "the board on %s was reset, or gave up waiting for us; try again", name);
    const char *rival = client.target.port ? lock_holder(client.target.port) : "";
    process_fail(
        STATUS_DEVICE,
        "no answer from %s%s%s; check that the board is powered and runs tapedeck, that TX "
        "and RX are crossed, and that the rate is %u baud. Look in tapedeck console before a "
        "reset: the editor does not answer while it has changes that it cannot store",
        name, *rival != '\0' ? ", perhaps because it is also open in " : "", rival,
        client.target.baud);
}

static void set_request(enum frame_type type, const void *payload, unsigned length)
{
    client.request.type = (uint8_t)type;
    client.request.sequence++;
    client.request.length = (uint16_t)length;
    if (length > 0)
        memcpy(client.request.payload, payload, length);
}

static _Noreturn void keep_session_for(pid_t parent)
{
    setpgid(0, 0);
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) == 0 && getppid() == parent)
        while (exchange(SILENCE_MS) == NO_TROUBLE)
            process_wait_for(-1, 0, KEEP_ALIVE_MS);
    _exit(STATUS_OK);
}

/* While we are stopped, a child repeats the last request, or the board would give up on us. */
static void suspend_if_asked(void)
{
    if (!process_should_suspend())
        return;
    pid_t parent = getpid();
    pid_t keeper = fork();
    if (keeper == 0)
        keep_session_for(parent);
    if (keeper < 0)
        print(&errors, "tapedeck: the board will end the connection in 3 seconds\n");
    tty_suspend();
    if (keeper > 0) {
        kill(keeper, SIGKILL);
        while (waitpid(keeper, NULL, 0) < 0 && errno == EINTR)
            continue;
    }
}

const struct frame *client_request(enum frame_type type, const void *payload, unsigned length)
{
    suspend_if_asked();
    set_request(type, payload, length);
    exchange_or_fail();
    return &client.reply;
}

void client_keep_alive(void)
{
    suspend_if_asked();
    exchange_or_fail();
}

/* If this goes unheard, the board returns to its prompt by itself a little later. */
static void say_goodbye(void)
{
    if (client.in_session && client.target.port) {
        set_request(REQUEST_BYE, NULL, 0);
        exchange(FAREWELL_MS);
    }
}

static void refuse_solo_image(const char *board)
{
    const char *solo = qemu_solo_program(board);
    if (solo)
        process_fail(STATUS_DEVICE,
                     "the image for '%s' was built with SOLO=, and is only the program %s; "
                     "tapedeck console --board %s runs that, and make BOARD=%s without SOLO= "
                     "builds one that takes commands",
                     board, solo, board, board);
}

void client_connect(const struct target *target)
{
    if (client.in_session)
        return;
    if (target->board)
        refuse_solo_image(target->board);
    client.target = *target;
    client.fd = port_open(target);
    client.longest_payload = FRAME_PAYLOAD;
    client.nonce = (uint32_t)process_milliseconds() ^ (uint32_t)getpid() << 16;
    atexit(say_goodbye);

    /* On a noisy wire, a long frame would seldom come through whole. */
    const struct hello_request asked = {LINK_VERSION, client.nonce,
                                        port_is_usb_throughout() ? LONGEST_PAYLOAD : FRAME_PAYLOAD};
    const struct frame *reply = client_request(REQUEST_HELLO, &asked, sizeof asked);
    struct hello hello = {0};
    memcpy(&hello, reply->payload, smaller(reply->length, sizeof hello));
    client.in_session = true;
    process_defer_suspension();
    if (hello.version != LINK_VERSION)
        process_fail(STATUS_DEVICE,
                     "the board speaks version %u of the link and this command version %u; "
                     "flash it from the same release",
                     (unsigned)hello.version, LINK_VERSION);
    client.room = hello.upload_room;
    client.revision = hello.revision;
    if (hello.longest_payload > FRAME_PAYLOAD)
        client.longest_payload = smaller(hello.longest_payload, asked.longest_payload);
}

unsigned client_longest_payload(void)
{
    return client.longest_payload;
}

unsigned client_revision(void)
{
    return client.revision;
}

unsigned client_room(void)
{
    return client.room;
}
