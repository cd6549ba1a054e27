#include "tests/support/sender_model.h"

#include "kernel/crc.h"
#include "kernel/ymodem/packet.h"
#include "tests/support/fake_board.h"

#include <stdio.h>
#include <string.h>

enum { TIMEOUT = -1, MOST_ATTEMPTS = 11, LONGEST_WAIT_MS = 200000 };

enum state {
    AWAITING_COMMAND,
    BEFORE_HEADER,
    BEFORE_DATA,
    AWAITING_ACK,
    CONFUSED, /* lrzsz, after a reply that it does not know: it then waits for a NAK */
    AWAITING_LAST_ACK,
    ENDED,
};

struct sender_report sender_report;

static struct {
    struct sending job;
    enum state state;
    const struct file *file;
    unsigned offset, block_length, attempts;
    uint8_t number;
    bool in_header, uses_crc, acknowledged_any;
    int last_heard;
    size_t read; /* of the board's output */
    unsigned now_ms, deadline_ms;
} sender;

/* Passes a byte through the fault, if this is its place. Returns how many come out. */
static unsigned spoil(bool to_sender, unsigned position, uint8_t byte, uint8_t out[2])
{
    const struct fault *fault = &sender.job.fault;
    out[0] = out[1] = byte;
    if (fault->to_sender != to_sender || fault->position != position)
        return 1;
    if (fault->kind == PAUSE)
        fake_pause(fault->value);
    else if (fault->kind != NO_FAULT)
        out[0] = (uint8_t)(fault->value ^ (fault->kind == FLIP ? byte : 0));
    return fault->kind == LOSE ? 0 : fault->kind == ADD ? 2 : 1;
}

/* The gap after a packet counts as a position too, at which a byte can be added. */
static void transmit(const uint8_t *bytes, unsigned count)
{
    if (sender_report.packets < COUNT(sender_report.starts))
        sender_report.starts[sender_report.packets++] = sender_report.sent;
    uint8_t out[2];
    for (unsigned i = 0; i < count; i++)
        sink_bytes(&fake_line, out, spoil(false, sender_report.sent++, bytes[i], out));
    if (sender.job.fault.kind == ADD && spoil(false, sender_report.sent, 0, out) == 2)
        sink_byte(&fake_line, out[0]);
    sender_report.sent++;
}

static void enter(enum state state)
{
    sender.state = state;
    sender.deadline_ms = 0; /* it is set once all that we have written has left */
}

static void end(bool succeeded)
{
    sender_report.succeeded = succeeded;
    sender_report.ended_ms = sender.now_ms;
    enter(ENDED);
}

static void fill_block(uint8_t *payload)
{
    const struct file *file = sender.file;
    bool is_tio = sender.job.kind == TIO;
    unsigned left = sender.in_header ? 0 : file->size - sender.offset;
    sender.block_length = is_tio || left > 896 ? LONG_BLOCK : SHORT_BLOCK;
    memset(payload, is_tio || sender.in_header ? 0 : 0x1A, sender.block_length);
    if (!sender.in_header)
        memcpy(payload, file->bytes + sender.offset, smaller(left, sender.block_length));
    else if (file->name)
        snprintf((char *)payload, SHORT_BLOCK, "%s%c%u 0 100644", file->name, '\0', file->size);
}

static void send_block(void)
{
    uint8_t packet[3 + LONG_BLOCK + 2];
    fill_block(packet + 3);
    packet[0] = sender.block_length == LONG_BLOCK ? STX : SOH;
    packet[1] = sender.number;
    packet[2] = (uint8_t)~sender.number;
    uint16_t crc = 0;
    uint8_t sum = 0;
    uint8_t *next = packet + 3;
    for (unsigned i = 0; i < sender.block_length; i++, next++) {
        crc = crc16_add(crc, *next);
        sum = (uint8_t)(sum + *next);
    }
    if (sender.uses_crc)
        *next++ = (uint8_t)(crc >> 8);
    *next++ = sender.uses_crc ? (uint8_t)crc : sum;

    bool leaves = sender.job.kind == TIO && !sender.file->name;
    transmit(packet, (unsigned)(next - packet) - (leaves ? sender.job.flushed : 0));
    if (leaves)
        end(true);
    else
        enter(AWAITING_ACK);
}

static void send_end_of_file(void)
{
    transmit((const uint8_t[]){EOT}, 1);
    enter(AWAITING_LAST_ACK);
}

static void send_next(void)
{
    sender.attempts = 1;
    if (sender.in_header || sender.offset < sender.file->size)
        send_block();
    else
        send_end_of_file();
}

static void send_again(void)
{
    if (++sender.attempts > MOST_ATTEMPTS)
        end(false);
    else if (sender.state == AWAITING_LAST_ACK)
        send_end_of_file();
    else
        send_block();
}

static void go_on_after_block(void)
{
    sender.acknowledged_any = true;
    sender.number++;
    if (!sender.file->name) {
        end(true);
    } else if (sender.in_header) {
        sender.offset = 0;
        sender.acknowledged_any = false;
        enter(BEFORE_DATA);
    } else {
        sender.offset += sender.block_length;
        send_next();
    }
}

static void hear_request(int byte)
{
    bool is_lrzsz = sender.job.kind == LRZSZ;
    if (byte == CAN && sender.last_heard == CAN) {
        end(false);
    } else if (byte == WANT_CRC || (byte == NAK && is_lrzsz)) {
        sender.uses_crc |= byte == WANT_CRC;
        sender.in_header = sender.state == BEFORE_HEADER;
        sender.number = !sender.in_header;
        send_next();
    }
}

static void hear_verdict(int byte)
{
    sender.uses_crc |= byte == WANT_CRC && !sender.acknowledged_any;
    if (byte == ACK && sender.state == AWAITING_ACK)
        go_on_after_block();
    else if (byte == CAN && sender.last_heard == CAN)
        end(false);
    else if (byte == NAK || byte == WANT_CRC || byte == TIMEOUT || sender.job.kind == TIO)
        send_again();
    else
        enter(CONFUSED);
}

static void hear(int byte)
{
    if (sender.state == BEFORE_HEADER || sender.state == BEFORE_DATA) {
        hear_request(byte);
    } else if (sender.state == AWAITING_ACK || sender.state == CONFUSED) {
        hear_verdict(byte);
    } else if (sender.state == AWAITING_LAST_ACK && byte == ACK) {
        sender.file++;
        enter(BEFORE_HEADER);
    } else if (sender.state == AWAITING_LAST_ACK) {
        send_again();
    }
    sender.last_heard = byte;
}

static bool board_has_prompted(void)
{
    static const char prompt[] = "tapedeck> ";
    return fake_output_length > 2 * sizeof prompt &&
           strcmp(fake_output + fake_output_length - strlen(prompt), prompt) == 0;
}

static bool take_turn(unsigned now_ms)
{
    sender.now_ms = now_ms;
    if (sender.state == AWAITING_COMMAND) {
        static const char invitation[] = "cancels.\r\n";
        const char *found = strstr(fake_output, invitation);
        if (found) {
            sender.read = (size_t)(found - fake_output) + strlen(invitation);
            enter(BEFORE_HEADER);
        }
    } else if (sender.state == ENDED) {
        sender_report.prompt_ms = board_has_prompted() ? now_ms : 0;
    } else if (sender.read < fake_output_length) {
        uint8_t out[2];
        unsigned count =
            spoil(true, sender_report.heard++, (uint8_t)fake_output[sender.read++], out);
        for (unsigned i = 0; i < count; i++)
            hear(out[i]);
    } else if (sender.deadline_ms == 0) {
        sender.deadline_ms = now_ms + (sender.job.kind == TIO ? 1000 : 60000);
    } else if (now_ms >= sender.deadline_ms) {
        sender.deadline_ms = 0;
        hear(TIMEOUT);
    }
    return sender_report.prompt_ms == 0 && now_ms < LONGEST_WAIT_MS;
}

void sender_run(const struct sending *sending)
{
    memset(&sender, 0, sizeof sender);
    memset(&sender_report, 0, sizeof sender_report);
    sender.job = *sending;
    sender.file = sending->files;
    fake_type("recv\r");
    fake_peer = take_turn;
    fake_board_run();
}
