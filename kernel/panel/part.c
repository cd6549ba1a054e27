/* The panel at a board's console: on the serial terminal if that answers, or on its own screen. */
#include "interp/runner.h"
#include "kernel/console/input.h"
#include "kernel/console/output.h"
#include "kernel/console/prompt.h"
#include "kernel/console/terminal.h"
#include "kernel/panel/picture.h"
#include "kernel/parts.h"

/* An autorun program most often has no terminal, and should not be kept waiting for one. */
enum { PATIENCE_MS = 500, PATIENCE_AT_BOOT_MS = 100 };

static struct {
    enum { NOWHERE, ON_TERMINAL, ON_OWN_SCREEN } place;
    uint8_t examined; /* bytes of input that hold no answer */
    bool is_at_boot;  /* nobody had typed yet, on either keyboard */
    unsigned asked_ms;
    struct key_decoder decoder;
    struct console_size size;
} shown;

/* It goes round the console, which would count it as text on the output's line. */
static void put_picture(struct sink *sink, uint8_t byte)
{
    (void)sink;
    if (shown.place == ON_TERMINAL)
        board_serial_write(byte);
    board_screen_write(byte);
}

static void put_log(struct sink *sink, uint8_t byte)
{
    (void)sink;
    if (shown.place != ON_OWN_SCREEN)
        return;
    if (byte == '\n')
        board_serial_write('\r');
    board_serial_write(byte);
}

static struct sink screen = {.overflow = put_picture};
static struct sink serial_log = {.overflow = put_log};

static void choose_own_screen(const struct console_size *size)
{
    if (size) {
        shown.place = ON_OWN_SCREEN;
        shown.size = *size;
    }
}

/* Until it is found, the input may be a script's, and must stay as it is. */
static void look_for_answer(void)
{
    struct key_decoder decoder = {0};
    unsigned count = input_before_stop();
    for (unsigned i = 0; i < count && count != shown.examined; i++) {
        if (keys_decode(&decoder, (uint8_t)input_peek(i, 0)) == KEY_CURSOR_REPORT) {
            prompt_take_size(&decoder);
            for (unsigned taken = 0; taken <= i; taken++)
                input_byte(0);
            break;
        }
    }
    shown.examined = (uint8_t)count;
}

static struct console_size measure_console(void)
{
    /* Whoever types on the serial line cannot see the screen, and gets the requests as text. */
    if (shown.place == ON_OWN_SCREEN && !board_screen_in_use() && input_backlog() > 0) {
        shown.place = NOWHERE;
        shown.size = (struct console_size){0};
    }
    if (shown.place == NOWHERE)
        choose_own_screen(board_screen_in_use());
    if (shown.place == NOWHERE)
        look_for_answer();
    /* The line editor may have met it first, if it came late. */
    if (shown.place != ON_OWN_SCREEN && serial_terminal_has_answered) {
        shown.place = ON_TERMINAL;
        shown.size = serial_terminal_size;
    }
    return shown.size;
}

static void ask_for_size(void)
{
    shown.asked_ms = board_milliseconds();
    terminal_measure();
}

/* No terminal says that its size has changed, so it is asked again when a key shows a user. */
static int take_typed_byte(bool wants_keys)
{
    if (!wants_keys || input_before_stop() == 0)
        return KEY_TIMEOUT;
    int byte = input_byte(0);
    int key = keys_decode(&shown.decoder, (uint8_t)byte);
    if (key == KEY_CURSOR_REPORT)
        prompt_take_size(&shown.decoder);
    else if (key != KEY_NONE && board_milliseconds() - shown.asked_ms >= PATIENCE_MS)
        ask_for_size();
    return byte;
}

static bool has_scripts_input(void)
{
    int first = input_peek(0, 0);
    return first != KEY_TIMEOUT && first != KEY_ESCAPE && first != '\n';
}

static void await_answer(void)
{
    unsigned patience_ms = shown.is_at_boot ? PATIENCE_AT_BOOT_MS : PATIENCE_MS;
    while (measure_console().rows == 0 && !input_stop_pending() && !has_scripts_input() &&
           board_milliseconds() - shown.asked_ms < patience_ms)
        board_sleep();
    if (shown.place == NOWHERE && shown.is_at_boot && input_backlog() == 0)
        choose_own_screen(board_screen());
}

void panel_run_at_console(struct machine *m, struct job *job, struct channel *channel)
{
    static const struct panel_terminal terminal = {
        .screen = &screen,
        .log = &serial_log,
        .measure_screen = measure_console,
        .await_screen = await_answer,
        .take_byte = take_typed_byte,
        .clock_us = board_microseconds,
    };
    shown.examined = 0;
    shown.size = (struct console_size){0};
    shown.is_at_boot = input_recent() == 0;
    serial_terminal_has_answered = false;
    ask_for_size();
    panel_run(m, job, channel, &terminal);
    shown.place = NOWHERE;
}

void panel_recover(void)
{
    if (shown.place != NOWHERE)
        sink_text(&screen, PICTURE_FAREWELL);
    shown.place = NOWHERE;
}
