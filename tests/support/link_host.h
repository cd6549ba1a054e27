/* Adds a host's requests to the fake board's script, and reads the replies from its output. */
#pragma once

#include "kernel/link/frame.h"
#include "tests/support/session.h"

static inline void send_request(uint8_t type, uint8_t sequence, const char *text)
{
    frame_write(&fake_line, type, sequence, text, (unsigned)strlen(text));
}

/* Runs the script. Gives the type of each reply, with the text of output and any status but 0. */
static inline const char *replies(void)
{
    static uint8_t text[FAKE_OUTPUT];
    struct sink out = {.next = text, .end = text + sizeof text - 1};
    struct frame_reader reader = {0};
    const struct frame *frame = &reader.frame;
    fake_pause(1000);
    fake_board_run();
    for (size_t i = 0; i < fake_output_length; i++) {
        if (frame_read(&reader, (uint8_t)fake_output[i]) != FRAME_GOOD)
            continue;
        sink_byte(&out, frame->type);
        if ((frame->type == REPLY_STDOUT || frame->type == REPLY_STDERR) && frame->length > 0)
            print(&out, "(%s)", (const char *)frame->payload);
        if (frame->type == REPLY_DONE && frame->payload[0] != 0)
            print(&out, "%u", frame->payload[0]);
    }
    *out.next = '\0';
    return (const char *)text;
}
