#include "tools/command/native_panel.h"

#include "kernel/console/keys.h"
#include "kernel/panel/panel.h"
#include "kernel/panel/picture.h"
#include "tools/command/native.h"
#include "tools/command/process.h"
#include "tools/command/tty.h"
#include "tools/command/typing.h"

#include <unistd.h>

/* A terminal answers at once, but one that came later would be taken for input. */
enum { ANSWER_PATIENCE_MS = 1000 };

static struct console_size measure_terminal(void)
{
    struct channel size = {0};
    tty_measure(&size);
    /* A serial line has none until stty gives it one. */
    return size.columns > 0 ? (struct console_size){size.columns, size.rows}
                            : (struct console_size){80, 24};
}

/* What comes in place of the answer is a script's, and is kept for the program. */
static bool terminal_answers(void)
{
    static const uint8_t question[] = "\033[6n";
    static uint8_t typed[4096];
    unsigned count = 0;
    struct key_decoder decoder = {0};
    process_write(STDOUT_FILENO, question, sizeof question - 1, NULL);
    for (uint64_t deadline = process_milliseconds() + ANSWER_PATIENCE_MS, now;
         (now = process_milliseconds()) < deadline && count < sizeof typed &&
         !process_should_stop();) {
        int read = process_read_input(&typed[count], 1, (int)(deadline - now));
        if (read == 0)
            break;
        if (read > 0 && keys_decode(&decoder, typed[count++]) == KEY_CURSOR_REPORT)
            return true;
    }
    native_unread(typed, tty_cook(typed, count));
    return false;
}

bool native_panel_begin(const struct job *job)
{
    struct console_size size = measure_terminal();
    if (!panel_is_wanted(job) || !tty_has_a_person())
        return false;
    if (!picture_fits(size.columns, size.rows)) {
        print(&errors, "tapedeck: note: the panel needs %u columns and %u rows\n", LEAST_COLUMNS,
              LEAST_ROWS);
        return false;
    }
    if (!tty_take_keys())
        return false;
    if (!terminal_answers()) {
        tty_give_back();
        return false;
    }
    tty_set_farewell(PICTURE_FAREWELL);
    typing_start(native_channel(), 0);
    return true;
}

int native_panel_take_byte(bool wants_keys)
{
    if (tty_take_resumption())
        return CTRL('L');
    uint8_t byte = 0;
    return wants_keys && process_read_input(&byte, 1, 0) > 0 ? byte : -1;
}

static unsigned read_clock(void)
{
    return (unsigned)process_microseconds();
}

void native_panel_run(struct machine *m, struct job *job)
{
    const struct panel_terminal terminal = {
        .screen = &native_channel()->out,
        .measure_screen = measure_terminal,
        .take_byte = native_panel_take_byte,
        .clock_us = read_clock,
    };
    panel_run(m, job, native_channel(), &terminal);
}
