/* Checksums, computed a bit at a time: a table would cost more flash than it saves time. */
#pragma once

#include "interp/compiler.h"

/* CRC-32 as in zlib. Start from 0, or continue from an earlier result. */
uint32_t crc32_add(uint32_t crc, const void *bytes, size_t length);
/* CRC-16 as in XMODEM. Start from 0. */
uint16_t crc16_add(uint16_t crc, uint8_t byte);
