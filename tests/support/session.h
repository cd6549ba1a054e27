/* Checks on a session at the fake board's prompt. */
#pragma once

#include "kernel/store/store.h"
#include "tests/support/fake_board.h"
#include "tests/support/fake_flash.h"
#include "tests/support/unit.h"

/* What is typed, and some of what the board must then say. */
struct session {
    const char *keys, *said;
};

static inline void start_afresh(bool with_flash)
{
    memset(&fake_flash, 0, sizeof fake_flash);
    store_mount();
    fake_flash.present = with_flash;
    store_mount();
    fake_board_reset();
}

static inline void assert_said(const char *text)
{
    if (!memmem(fake_output, fake_output_length, text, strlen(text)))
        fail_msg("no '%s' in:\n%s", text, fake_output);
}

/* Pauses after each line, as a person does: Ctrl-C would drop what is typed ahead of it. */
static inline void type_slowly(const char *keys)
{
    for (; *keys != '\0'; keys++) {
        sink_byte(&fake_line, (uint8_t)*keys);
        if (*keys == '\r')
            fake_pause(300);
    }
}

static inline void check_sessions(const struct session *sessions, size_t count, bool with_flash)
{
    for (size_t i = 0; i < count; i++) {
        start_afresh(with_flash);
        type_slowly(sessions[i].keys);
        fake_board_run();
        assert_said(sessions[i].said);
    }
}
