#include "interp/options.h"
#include "kernel/console/input.h"
#include "kernel/console/output.h"
#include "kernel/crc.h"
#include "kernel/parts.h"
#include "kernel/scratch.h"
#include "kernel/store/programs.h"

#include <string.h>

enum { SOH = 0x01, STX = 0x02, EOT = 0x04, ACK = 0x06, NAK = 0x15, CAN = 0x18, WANT_CRC = 'C' };
enum { BYTE_TIMEOUT_MS = 1000, TRIES = 10, TRIES_TO_START = 60, SENDER_EXIT_MS = 200 };

/* What read_packet returns, besides a block number. */
enum { PACKET_BAD = -1, PACKET_END = -2, PACKET_CANCEL = -3 };

struct transfer {
    uint8_t *payload, *limit; /* where the next packet goes; what does not fit is dropped */
    unsigned length;          /* of the last packet */
    struct sink problem;      /* held back until the sender has let go of the line */
    unsigned stored;
};

static int read_block(struct transfer *transfer, unsigned length)
{
    uint8_t *payload = transfer->payload;
    unsigned last_two = 0;
    unsigned numbers = 0;
    uint16_t crc = 0;
    for (unsigned i = 0; i < 2 + length + 2; i++) {
        int byte = input_byte(BYTE_TIMEOUT_MS);
        /* A sender that gives up sends CANs, and some then backspace over them. */
        if (byte == KEY_TIMEOUT)
            return last_two == CAN * 0x101 || last_two == '\b' * 0x101 ? PACKET_CANCEL : PACKET_BAD;
        last_two = (last_two << 8 | (unsigned)byte) & 0xFFFF;
        if (i < 2) {
            numbers = last_two;
            continue;
        }
        crc = crc16_add(crc, (uint8_t)byte);
        if (i < 2 + length && payload != transfer->limit)
            *payload++ = (uint8_t)byte;
    }
    transfer->length = length;
    return crc == 0 && (numbers >> 8 ^ (numbers & 0xFF)) == 0xFF ? (int)(numbers >> 8) : PACKET_BAD;
}

static int read_packet(struct transfer *transfer)
{
    int key = input_key(BYTE_TIMEOUT_MS);
    if (key == EOT)
        return PACKET_END;
    if (key == CTRL('C') || (key == CAN && input_key(BYTE_TIMEOUT_MS) == CAN))
        return PACKET_CANCEL;
    if (key == KEY_TIMEOUT)
        return PACKET_BAD;
    int packet =
        key == SOH || key == STX ? read_block(transfer, key == SOH ? 128 : 1024) : PACKET_BAD;
    if (packet == PACKET_BAD)
        input_drain();
    return input_link_calling() ? PACKET_CANCEL : packet;
}

/* Sends `reply` and reads a packet, asking again with `retry` while none comes whole. */
static int exchange(struct transfer *transfer, uint8_t reply, uint8_t retry, unsigned tries)
{
    for (; tries > 0; tries--, reply = retry) {
        board_serial_write(reply);
        int packet = read_packet(transfer);
        if (packet == PACKET_CANCEL)
            print(&transfer->problem, "error: cancelled\n");
        if (packet != PACKET_BAD)
            return packet;
    }
    print(&transfer->problem, "error: no good data came\n");
    return PACKET_CANCEL;
}

static bool receive_body(struct transfer *transfer, const char *name, unsigned size)
{
    uint8_t *start = store_free_memory().start;
    unsigned received = 0;
    uint8_t expected = 1;
    bool end_seen = false;
    transfer->limit = start + size;
    board_serial_write(ACK);
    for (uint8_t reply = WANT_CRC;;) {
        transfer->payload = start + received;
        int packet = exchange(transfer, reply, received == 0 ? WANT_CRC : NAK, TRIES);
        reply = ACK;
        if (packet == PACKET_CANCEL)
            return false;
        if (packet == PACKET_END) {
            /* Line noise can look like one EOT, so it counts only when it is repeated. */
            if (end_seen)
                break;
            reply = NAK;
            input_drain();
        } else if (packet == expected) {
            received = smaller(received + transfer->length, size);
            expected++;
        } else if (packet != (uint8_t)(expected - 1)) {
            break;
        } else if (received == 0) {
            board_serial_write(ACK);
            reply = WANT_CRC;
        }
        end_seen = packet == PACKET_END;
    }
    if (received < size || !end_seen) {
        print(&transfer->problem, "%s: error: part of the file is missing\n", name);
        return false;
    }
    /* The sender is waiting for this ACK, so a flash erase can lose nothing. */
    if (programs_save(name, size, &transfer->problem) != STATUS_OK)
        return false;
    transfer->stored++;
    board_serial_write(ACK);
    return true;
}

/* Returns false at the end of the batch, or with a problem. */
static bool receive_file(struct transfer *transfer)
{
    uint8_t *header = memset(scratch.ymodem_header, 0, sizeof scratch.ymodem_header);
    transfer->payload = header;
    transfer->limit = header + sizeof scratch.ymodem_header - 2;
    int packet =
        exchange(transfer, WANT_CRC, WANT_CRC, transfer->stored > 0 ? TRIES : TRIES_TO_START);
    if (packet == PACKET_CANCEL)
        return false;
    if (packet == PACKET_END || (packet == 0 && header[0] == '\0')) {
        /* An EOT here means that our last ACK was lost. */
        board_serial_write(ACK);
        return packet == PACKET_END;
    }

    const char *name = (const char *)header;
    const char *c = name;
    for (; *c != '\0'; c++)
        if (*c == '/' || *c == '\\')
            name = c + 1;
    uint64_t size = 0;
    if (packet != 0 || !parse_number(c + 1, &size))
        print(&transfer->problem, "error: no name and size came; use YMODEM\n");
    else if (size > store_free_memory().size)
        programs_save(name, UINT32_MAX, &transfer->problem);
    else if (name_check(name, &transfer->problem))
        return receive_body(transfer, name, (unsigned)size);
    return false;
}

/* Each file is stored only once all of it has come. */
static void receive_batch(char *const *words)
{
    (void)words;
    uint8_t problem[160];
    struct transfer transfer = {.problem = {.next = problem, .end = problem + sizeof problem}};
    console_print("Send by YMODEM now. Ctrl-C cancels.\n");
    while (receive_file(&transfer))
        continue;

    if (transfer.problem.next != problem) {
        for (unsigned i = 0; i < 5; i++)
            board_serial_write(CAN);
        input_drain();
    }
    /* The sender discards what comes while it is leaving, and that would be the prompt. */
    input_wait_for_stop(SENDER_EXIT_MS);
    console_print("\n");
    sink_bytes(&console, problem, (size_t)(transfer.problem.next - problem));
    console_fresh_line();
    console_print("files stored: %u\n", transfer.stored);
}

const struct command recv_command = {
    .name = "recv",
    .action = receive_batch,
    .summary = FOR_HELP("store programs by YMODEM"),
};
