#include "kernel/ymodem/packet.h"

#include "kernel/console/input.h"
#include "kernel/crc.h"

enum { SHORT_BLOCK = 128, LONG_BLOCK = 1024, PADDING = 0x1A, FRAMING = 2 };
enum { BYTE_TIMEOUT_MS = 1000, QUIET_MS = 200 };

/* A sender that gives up sends CANs, and some then backspace over them. */
static bool ends_in_cancel(void)
{
    uint16_t last_two = (uint16_t)input_recent();
    return last_two == (CAN << 8 | CAN) || last_two == ('\b' << 8 | '\b');
}

static enum arrival skip_rest(unsigned count)
{
    while (input_key(QUIET_MS) >= 0)
        count++;
    if (ends_in_cancel() || input_link_calling())
        return CANCEL;
    return count < SHORT_BLOCK / 2 ? NOISE : DAMAGED;
}

static void add_payload(struct packet *packet, unsigned offset, uint8_t byte)
{
    if (packet->header)
        header_add(packet->header, byte);
    else if (offset < packet->room.size)
        packet->room.start[offset] = byte;
    packet->padding = byte == PADDING ? packet->padding + 1 : 0;
}

/* The number and its inverse, the payload, and then the CRC, which leaves a running CRC at 0. */
static enum arrival read_block(struct packet *packet, unsigned length)
{
    uint8_t numbers[FRAMING] = {0};
    uint16_t crc = 0;
    packet->length = length;
    packet->padding = 0;
    if (packet->header)
        *packet->header = (struct header){0};

    for (unsigned i = 0; i < FRAMING + length + sizeof crc; i++) {
        int byte = input_byte(BYTE_TIMEOUT_MS);
        if (byte == KEY_TIMEOUT)
            return skip_rest(i);
        if (i < FRAMING) {
            numbers[i] = (uint8_t)byte;
            continue;
        }
        crc = crc16_add(crc, (uint8_t)byte);
        if (i < FRAMING + length)
            add_payload(packet, i - FRAMING, (uint8_t)byte);
    }
    packet->number = numbers[0];
    return crc == 0 && (numbers[0] ^ numbers[1]) == 0xFF ? BLOCK : skip_rest(length);
}

enum arrival packet_read(struct packet *packet, unsigned wait_ms)
{
    int first = input_key(wait_ms);
    if (first == KEY_TIMEOUT)
        return SILENCE;
    if (first == EOT)
        return END_OF_FILE;
    if (first == CTRL('C'))
        return CANCEL;
    if (first == SOH || first == STX)
        return read_block(packet, first == SOH ? SHORT_BLOCK : LONG_BLOCK);
    return skip_rest(1);
}
