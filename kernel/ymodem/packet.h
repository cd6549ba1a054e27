/* What a YMODEM sender puts on the line. */
#pragma once

#include "interp/pool.h"
#include "kernel/ymodem/header.h"

enum { SOH = 0x01, STX = 0x02, EOT = 0x04, ACK = 0x06, NAK = 0x15, CAN = 0x18, WANT_CRC = 'C' };
enum { SHORT_BLOCK = 128, LONG_BLOCK = 1024 };

enum arrival {
    SILENCE,
    NOISE,   /* a few bytes, such as a key */
    DAMAGED, /* about a block's worth, with no good block in it */
    BLOCK,
    END_OF_FILE,
    CANCEL, /* by the sender, by Ctrl-C or by the link, beyond doubt */
};

struct packet {
    /* Where a block's bytes go: to the header if there is one, and else to as much room as there
     * is. */
    struct header *header;
    struct memory room;
    bool is_first; /* no sender has shown itself yet */

    uint8_t number;
    unsigned length;
    unsigned padding; /* how many 0x1A bytes end it */
    /* Since the last block came something that may be Ctrl-C or CANs, or may be damage. */
    bool may_be_cancelled;
};

/* Waits that long for something to start. After noise or damage, the line has gone quiet. */
enum arrival packet_read(struct packet *packet, unsigned wait_ms);
/* Drops all that comes until the line is quiet, and says what it was. */
enum arrival packet_skip(struct packet *packet);
