/*
 * Receives a YMODEM batch. Each file is stored only once all of it has come.
 *
 * A sender takes any 'C' that it finds unread for a request, and any ACK for its latest block. One
 * ACK too many would put it ahead of us, and it would report success whatever became of the file.
 * So wherever it may have sent more than we asked for, we answer only once the line is quiet.
 */
#include "kernel/console/input.h"
#include "kernel/console/output.h"
#include "kernel/parts.h"
#include "kernel/store/programs.h"
#include "kernel/ymodem/packet.h"

enum {
    SETTLE_MS = 100,      /* before we answer a sender that may not be waiting for it */
    REPEAT_MS = 500,      /* before we answer a repeat; tio repeats again after a second */
    RETRY_MS = 1000,      /* before we ask again */
    SENDER_EXIT_MS = 200, /* it discards what comes while it is leaving */
};

enum { TRIES = 10, TRIES_TO_START = 60, TRIES_FOR_NEXT_FILE = 2 };

struct batch {
    struct header header;
    struct packet packet;
    bool runs_ahead; /* the sender does not wait for ACKs, as when it has taken a 'G' for ours */
    unsigned stored, unsized;
    struct sink problem; /* held back until the sender has let go of the line */
};

struct upload {
    unsigned received; /* with any padding */
    unsigned padding;  /* of the last block */
    uint8_t expected;
    bool end_seen;
    const char *reply; /* owed to the sender once the line has been quiet for delay_ms, or NULL */
    unsigned delay_ms;
};

static const char accepted[] = {ACK, '\0'};
static const char accepted_go_on[] = {ACK, WANT_CRC, '\0'};
static const char refused[] = {NAK, '\0'};

static void send(const char *reply)
{
    while (*reply != '\0')
        board_serial_write((uint8_t)*reply++);
}

static void owe(struct upload *upload, const char *reply, unsigned delay_ms)
{
    upload->reply = reply;
    upload->delay_ms = delay_ms;
}

/* These two return false, to end the batch. */

static bool give_up(struct batch *batch, enum arrival last)
{
    print(&batch->problem, last == CANCEL ? "error: cancelled\n" : "error: no good data came\n");
    return false;
}

static bool refuse_file(struct batch *batch, const char *reason)
{
    print(&batch->problem, "%s: error: %s; nothing was changed\n", batch->header.name, reason);
    return false;
}

/* Waits for a block or the end of the file, asking again while neither comes. */
static enum arrival await_data(struct batch *batch, struct upload *upload)
{
    struct memory memory = store_free_memory();
    unsigned offset = smaller(upload->received, memory.size);
    batch->packet = (struct packet){.room = {memory.start + offset, memory.size - offset}};

    for (unsigned tries = 0; tries < TRIES; tries++) {
        enum arrival arrival = SILENCE;
        if (upload->reply && upload->delay_ms > 0)
            arrival = packet_read(&batch->packet, upload->delay_ms);
        if (upload->reply && arrival == SILENCE) {
            send(upload->reply);
            upload->reply = NULL;
        }
        if (arrival == SILENCE)
            arrival = packet_read(&batch->packet, RETRY_MS);
        if (arrival >= BLOCK)
            return arrival;

        /* Before block 1, tio starts only on a 'C', and Tera Term repeats only on a NAK. */
        bool may_not_have_started = upload->received == 0 && arrival != DAMAGED && tries % 2 == 0;
        if (!upload->reply || arrival == DAMAGED)
            board_serial_write(may_not_have_started ? WANT_CRC : NAK);
        if (arrival == DAMAGED)
            upload->reply = NULL;
    }
    return SILENCE;
}

static bool has_size(const struct batch *batch)
{
    return batch->header.state == SIZE_KNOWN;
}

static bool take_block(struct batch *batch, struct upload *upload)
{
    const struct packet *packet = &batch->packet;
    if (packet->number == (uint8_t)(upload->expected - 1)) {
        owe(upload, upload->received == 0 ? accepted_go_on : accepted, REPEAT_MS);
        return true;
    }
    if (packet->number != upload->expected)
        return refuse_file(batch, "part of the file is missing");
    if (has_size(batch) && upload->received >= batch->header.size &&
        packet->padding < packet->length)
        return refuse_file(batch, "more came than the size announced; send a regular file");
    if (!has_size(batch) && upload->padding > 0)
        return refuse_file(batch, "no size came, and 0x1A inside the file may be padding");

    batch->runs_ahead |= upload->reply == accepted_go_on && upload->delay_ms == SETTLE_MS;
    upload->received = smaller(upload->received + packet->length, POOL_MAX_SIZE);
    upload->padding = packet->padding;
    upload->expected++;
    upload->end_seen = false;
    owe(upload, accepted, batch->runs_ahead ? SETTLE_MS : 0);
    return true;
}

/* Noise can look like one EOT, so unless the size vouches for it, it must come twice. */
static bool is_the_end(const struct batch *batch, struct upload *upload)
{
    if (upload->end_seen ||
        (has_size(batch) && batch->header.size > 0 && upload->received >= batch->header.size))
        return true;
    upload->end_seen = true;
    input_drain();
    owe(upload, refused, 0);
    return false;
}

static bool store_upload(struct batch *batch, const struct upload *upload)
{
    unsigned size = has_size(batch) ? batch->header.size : upload->received - upload->padding;
    if (upload->received < size)
        return refuse_file(batch, "part of the file is missing");
    /* The sender is waiting for the ACK, so a flash erase can lose nothing. */
    if (programs_save(batch->header.name, size, &batch->problem) != STATUS_OK)
        return false;
    batch->stored++;
    batch->unsized += !has_size(batch);
    send(accepted);
    return true;
}

static bool receive_file(struct batch *batch)
{
    const struct header *header = &batch->header;
    if (header->state == IN_PATH)
        return refuse_file(batch, "the sender cut the path short");
    if (!name_check(header->name, &batch->problem) ||
        (has_size(batch) && !programs_check_room(header->name, header->size, &batch->problem)))
        return false;

    struct upload upload = {.expected = 1};
    owe(&upload, accepted_go_on, SETTLE_MS);
    for (;;) {
        enum arrival arrival = await_data(batch, &upload);
        if (arrival != BLOCK && arrival != END_OF_FILE)
            return give_up(batch, arrival);
        if (arrival == BLOCK && !take_block(batch, &upload))
            return false;
        if (arrival == END_OF_FILE && is_the_end(batch, &upload))
            return store_upload(batch, &upload);
    }
}

/* Waits for block 0. Returns false at the end of the batch, or with a problem. */
static bool await_header(struct batch *batch)
{
    batch->packet = (struct packet){.header = &batch->header};
    unsigned silences = 0;
    enum arrival arrival = SILENCE;
    for (unsigned tries = 0; tries < TRIES_TO_START; tries++) {
        /* Tera Term ignores a second 'C'. A NAK that lrzsz found unread would turn its CRC off. */
        board_serial_write(arrival == DAMAGED ? NAK : WANT_CRC);
        arrival = packet_read(&batch->packet, RETRY_MS);

        /* The sender missed the last ACK, or did not wait for the flash. */
        bool repeated_end = arrival == END_OF_FILE && batch->stored > 0;
        while (repeated_end && arrival == END_OF_FILE)
            arrival = packet_read(&batch->packet, REPEAT_MS);
        if (repeated_end && arrival == SILENCE) {
            send(accepted);
            continue;
        }

        if (arrival == CANCEL)
            break;
        if (arrival == BLOCK && batch->packet.number != 0) {
            print(&batch->problem, "error: no file name came; use YMODEM, not XMODEM\n");
            return false;
        }
        if (arrival == BLOCK && !batch->header.has_path)
            send(accepted);
        if (arrival == BLOCK)
            return batch->header.has_path;
        /* tio discards its empty last header before all of it has left. */
        if (arrival == SILENCE && batch->stored > 0 && ++silences == TRIES_FOR_NEXT_FILE)
            return false;
    }
    return give_up(batch, arrival);
}

/* lrzsz answers a CAN by repeating its EOT, ten times, so each of those gets CANs too. */
static void cancel_sender(void)
{
    /* While it streams, its tty swallows CANs, and it hears only the backspace. */
    static const char cancel[] = {CAN, CAN, CAN, CAN, CAN, '\b', '\0'};
    unsigned tries = 0;
    do
        send(cancel);
    while (input_key(SENDER_EXIT_MS) == EOT && ++tries <= TRIES);
    input_drain();
}

static void receive_batch(char *const *words)
{
    (void)words;
    uint8_t problem[192];
    struct batch batch = {.problem = {.next = problem, .end = problem + sizeof problem}};
    /* With no capital C or G, which a sender would take for requests. */
    console_print("Send by YMODEM now; ctrl-c cancels.\n");
    while (await_header(&batch) && receive_file(&batch))
        continue;

    if (batch.problem.next != problem)
        cancel_sender();
    /* Damage has been dealt with, and must not be held against the next command. */
    if (input_is_damaged())
        input_drain();
    input_wait_for_stop(SENDER_EXIT_MS);
    console_print("\n");
    sink_bytes(&console, problem, (size_t)(batch.problem.next - problem));
    console_fresh_line();
    if (batch.unsized > 0)
        console_print("note: no size came for %u, so any 0x1A at the end was dropped as padding\n",
                      batch.unsized);
    console_print("files stored: %u\n", batch.stored);
}

const struct command recv_command = {
    .name = "recv",
    .action = receive_batch,
    .summary = FOR_HELP("store programs by YMODEM"),
};
