/* Adds YMODEM packets to the fake board's script, with the pauses of a sender that waits. */
#pragma once

#include "kernel/crc.h"
#include "tests/support/fake_board.h"

/* Pads the payload to 128 bytes. A `damage` other than 0 spoils the CRC. */
static inline void send_packet(uint8_t number, const void *payload, size_t length, uint8_t damage)
{
    uint16_t crc = 0;
    sink_bytes(&fake_line, (const uint8_t[]){1, number, (uint8_t)~number}, 3);
    for (size_t i = 0; i < 128; i++) {
        uint8_t byte = i < length ? ((const uint8_t *)payload)[i] : number == 0 ? 0 : 0x1A;
        crc = crc16_add(crc, byte);
        sink_byte(&fake_line, byte);
    }
    sink_bytes(&fake_line, (const uint8_t[]){(uint8_t)(crc >> 8), (uint8_t)(crc ^ damage)}, 2);
    fake_pause(400);
}

static inline void send_end_of_file(void)
{
    for (int times = 0; times < 2; times++) {
        fake_type("\004");
        fake_pause(400);
    }
}
