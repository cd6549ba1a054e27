/* A YMODEM sender on the fake board's line, which answers as the source of lrzsz or tio does. */
#pragma once

#include "boards/board.h"

enum sender_kind { LRZSZ, TIO };

/* One fault, at a position counted over all the bytes that go that way. */
struct fault {
    enum { NO_FAULT, LOSE, FLIP, REPLACE, ADD, PAUSE } kind;
    bool to_sender;
    unsigned position;
    unsigned value; /* the bits to flip, the byte, or milliseconds */
};

struct sending {
    enum sender_kind kind;
    const struct file *files; /* up to one with no name */
    struct fault fault;
    unsigned flushed; /* bytes of its last header that tio discards */
};

extern struct sender_report {
    bool succeeded;
    unsigned sent, heard;
    unsigned ended_ms;
    unsigned prompt_ms; /* when the board came back to its prompt, or 0 if it never did */
    /* Where each packet began. */
    unsigned packets, starts[64];
} sender_report;

/* Types `recv`, and runs the board until the sender has ended. */
void sender_run(const struct sending *sending);
