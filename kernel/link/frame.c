#include "kernel/link/frame.h"

#include "kernel/crc.h"

enum { HEADER = 2 }; /* type and sequence */

/* The CRC-32 of any bytes that end in their own CRC-32. */
#define CRC32_RESIDUE 0x2144DF1CU

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "numbers are sent as they lie in memory");

enum frame_progress frame_read(struct frame_reader *reader, uint8_t byte)
{
    struct frame *frame = &reader->frame;
    uint8_t *body = (uint8_t *)frame + offsetof(struct frame, type);
    bool escaped = reader->escaped;
    reader->escaped = byte == FRAME_ESCAPE;

    if (escaped && byte == FRAME_START) {
        reader->inside = true;
        reader->count = 0;
    } else if (escaped && byte == FRAME_END) {
        bool good = reader->inside && reader->count >= HEADER + FRAME_CRC &&
                    crc32_add(0, body, reader->count) == CRC32_RESIDUE;
        reader->inside = false;
        if (!good)
            return FRAME_DAMAGED;
        frame->length = (uint16_t)(reader->count - HEADER - FRAME_CRC);
        frame->payload[frame->length] = '\0';
        return FRAME_GOOD;
    } else if (reader->inside && byte != FRAME_ESCAPE) {
        if (reader->count == HEADER + sizeof frame->payload || (escaped && byte != FRAME_LITERAL))
            reader->inside = false;
        else
            body[reader->count++] = escaped ? FRAME_ESCAPE : byte;
    }
    return FRAME_PENDING;
}

static void write_escaped(struct sink *line, const void *bytes, unsigned length)
{
    for (const uint8_t *byte = bytes; length > 0; length--, byte++) {
        sink_byte(line, *byte);
        if (*byte == FRAME_ESCAPE)
            sink_byte(line, FRAME_LITERAL);
    }
}

void frame_write(struct sink *line, uint8_t type, uint8_t sequence, const void *payload,
                 unsigned length)
{
    const uint8_t header[HEADER] = {type, sequence};
    uint32_t crc = crc32_add(crc32_add(0, header, HEADER), payload, length);
    sink_byte(line, FRAME_ESCAPE);
    sink_byte(line, FRAME_START);
    write_escaped(line, header, HEADER);
    write_escaped(line, payload, length);
    write_escaped(line, &crc, FRAME_CRC);
    sink_byte(line, FRAME_ESCAPE);
    sink_byte(line, FRAME_END);
}
