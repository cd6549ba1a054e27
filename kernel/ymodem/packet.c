#include "kernel/ymodem/packet.h"

#include "kernel/console/input.h"
#include "kernel/crc.h"
#include "kernel/link/frame.h"

enum { PADDING = 0x1A, FRAMING = 2 };
enum { BYTE_TIMEOUT_MS = 1000, QUIET_MS = 200, PAUSE_MS = 30 };

static bool ends_in(uint8_t first, uint8_t second)
{
    return (uint16_t)input_recent() == (first << 8 | second);
}

/*
 * What is left of a damaged block can hold any bytes, so none of them decides anything alone. The
 * link is known by a whole frame and the pause after it; its host will call again.
 */
static enum arrival skip_rest(struct packet *packet, unsigned count)
{
    bool frame_started = false;
    do {
        frame_started |= ends_in(FRAME_ESCAPE, FRAME_START);
        if (frame_started && ends_in(FRAME_ESCAPE, FRAME_END) &&
            input_peek(0, PAUSE_MS) == KEY_TIMEOUT)
            return CANCEL;
        count++;
    } while (input_byte(QUIET_MS) != KEY_TIMEOUT);

    /* A sender that gives up sends CANs, and some then backspace over them. */
    bool cans = ends_in(CAN, CAN) || ends_in('\b', '\b');
    bool ctrl_c = (uint8_t)input_recent() == CTRL('C');
    bool few = count < SHORT_BLOCK / 2;
    if (few && (cans || ctrl_c) && packet->may_be_cancelled)
        return CANCEL;
    packet->may_be_cancelled |= cans || ctrl_c;
    return few ? NOISE : DAMAGED;
}

enum arrival packet_skip(struct packet *packet)
{
    return skip_rest(packet, 0);
}

static void add_payload(struct packet *packet, unsigned offset, uint8_t byte)
{
    if (packet->header)
        header_add(packet->header, byte);
    else if (offset < packet->room.size)
        packet->room.start[offset] = byte;
    packet->padding = byte == PADDING ? packet->padding + 1 : 0;
}

/* tio discards its last header, which is all zeros, before the whole of it has left. */
static bool is_start_of_last_header(const struct packet *packet, uint16_t crc)
{
    return packet->header && packet->number == 0 && packet->header->state != IN_PATH &&
           !packet->header->has_path && crc == 0;
}

/* The payload, and then the CRC, which leaves a running CRC at 0. */
static enum arrival read_payload(struct packet *packet)
{
    uint16_t crc = 0;
    for (unsigned i = 0; i < packet->length + sizeof crc; i++) {
        int byte = input_byte(BYTE_TIMEOUT_MS);
        if (byte == KEY_TIMEOUT)
            return is_start_of_last_header(packet, crc) ? BLOCK : skip_rest(packet, i);
        crc = crc16_add(crc, (uint8_t)byte);
        if (i < packet->length)
            add_payload(packet, i, (uint8_t)byte);
    }
    /* Zeros pass the CRC at any length, so only a pause shows that such a block has ended. */
    if (crc != 0 || (ends_in(0, 0) && input_peek(0, PAUSE_MS) != KEY_TIMEOUT))
        return skip_rest(packet, packet->length);
    packet->may_be_cancelled = false;
    return BLOCK;
}

static enum arrival read_block(struct packet *packet, unsigned length)
{
    int number = input_byte(BYTE_TIMEOUT_MS);
    if (number == KEY_TIMEOUT || input_byte(BYTE_TIMEOUT_MS) != (number ^ 0xFF))
        return skip_rest(packet, FRAMING);
    packet->number = (uint8_t)number;
    packet->length = length;
    packet->padding = 0;
    if (packet->header)
        *packet->header = (struct header){0};
    return read_payload(packet);
}

/* Block 0 with its first byte damaged goes on with 0, and one with a byte before it, as it should.
 */
static bool header_follows(void)
{
    int next = input_peek(0, QUIET_MS);
    return next == 0 || next == SOH || next == STX;
}

enum arrival packet_read(struct packet *packet, unsigned wait_ms)
{
    int first = input_byte(wait_ms);
    if (ends_in('\r', '\n') && first == '\n') /* the end of the command */
        first = input_byte(wait_ms);
    if (first == KEY_TIMEOUT)
        return SILENCE;
    if (first == EOT)
        return END_OF_FILE;
    if (first == SOH || first == STX)
        return read_block(packet, first == SOH ? SHORT_BLOCK : LONG_BLOCK);
    if (first == CTRL('C') && packet->is_first && !header_follows())
        return CANCEL;
    return packet_skip(packet);
}
