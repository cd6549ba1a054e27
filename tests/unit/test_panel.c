/* The panel: on a slow line with a clock of its own, and at the fake board's prompt and link. */
#include "interp/pins/pins.h"
#include "kernel/panel/panel.h"
#include "kernel/panel/picture.h"
#include "tests/support/fake_pins.h"
#include "tests/support/link_host.h"

#include <stdio.h>
#include <stdlib.h>

enum { BYTE_US = 87, POLL_US = 10 };

static struct {
    unsigned now_us, answer_us; /* when the terminal says its size */
    uint8_t columns;
    const char *keys; /* typed at `keys_us` */
    unsigned keys_us;
    size_t screen_length, output_length;
    char screen[1 << 20], output[1 << 12];
} line;

static void put_screen(struct sink *sink, uint8_t byte)
{
    (void)sink;
    line.now_us += BYTE_US;
    line.screen[line.screen_length++] = (char)byte;
}

static void put_output(struct sink *sink, uint8_t byte)
{
    (void)sink;
    line.output[line.output_length++] = (char)byte;
}

static void flush_nothing(struct channel *channel)
{
    (void)channel;
}

static bool never_stop(struct channel *channel, unsigned wait_ms)
{
    (void)channel;
    (void)wait_ms;
    line.now_us += POLL_US;
    return false;
}

static int32_t keep_time(struct channel *channel, struct machine *m,
                         const struct pin_request *request)
{
    unsigned due_us = line.now_us + 1000 * request->value + request->microseconds;
    (void)channel;
    while (request->action == PINS_WAIT && line.now_us < due_us)
        machine_wait(m, 0);
    return (int32_t)(line.now_us / 1000);
}

static struct console_size measure_line(void)
{
    return (struct console_size){line.columns, line.now_us >= line.answer_us ? 24 : 0};
}

/* A comma is a pause of 40 ms. */
static int take_key(bool wants_keys)
{
    for (; *line.keys == ','; line.keys++)
        line.keys_us += 40000;
    bool is_typed = line.now_us >= line.keys_us && *line.keys != '\0';
    return wants_keys && is_typed ? (uint8_t)*line.keys++ : -1;
}

static unsigned read_clock(void)
{
    return line.now_us;
}

static void prepare(const char *keys, unsigned keys_ms)
{
    memset(&line, 0, sizeof line);
    line.columns = 80;
    line.keys = keys;
    line.keys_us = 1000 * keys_ms;
}

/* Runs a program that prints the requests, and then says so many answers. Returns its output. */
static const char *run(const char *requests, unsigned answers)
{
    static const struct pin_device device = {.lacks = pins_lack_everything, .perform = keep_time};
    static struct sink screen = {.overflow = put_screen};
    static const struct panel_terminal terminal = {&screen, NULL,     measure_line,
                                                   NULL,    take_key, read_clock};
    static uint8_t pool[1 << 16];
    static char text[1 << 14];
    char *next = text + sprintf(text, ">:%s:|.", requests);
    while (answers-- > 0)
        next += sprintf(next, "_>:say :|+.");
    *next++ = 'q';

    struct channel channel = {.out.overflow = put_output,
                              .flush = flush_nothing,
                              .stop_requested = never_stop,
                              .pins = &device};
    struct job job = {.text = (uint8_t *)text, .size = (unsigned)(next - text)};
    struct machine m;
    job.memory = (struct memory){pool, sizeof pool};
    options_init(&job.options);
    job.options.language = language_named("3c");
    job.options.pins = true;
    panel_run(&m, &job, &channel, &terminal);
    assert_int_equal(m.outcome.state, STATE_ENDED);
    return line.output;
}

static const char *repeated(const char *requests, unsigned count, const char *last)
{
    static char text[1 << 13];
    char *next = text;
    while (count-- > 0)
        next += sprintf(next, "%s ", requests);
    strcpy(next, last);
    return text;
}

static unsigned count_on_screen(const char *text)
{
    unsigned count = 0;
    for (const char *at = line.screen; (at = strstr(at, text)); at++)
        count++;
    return count;
}

TEST(only_changes_are_sent)
{
    prepare("", 0);
    run("plot 2 1 9 led 1 wait 500", 0);
    size_t once = line.screen_length;
    assert_int_equal(count_on_screen("\0337\033[0;1;31m\033[3;7H██\033[m"), 1);
    assert_int_equal(count_on_screen("LED      ● on"), 1);
    prepare("", 0);
    assert_string_equal(run(repeated("led 0 clear plot 2 1 9 led 1 wait 50", 10, ""), 0), "");
    assert_int_equal(line.screen_length, once);
    assert_string_equal(line.screen + once - strlen(PICTURE_FAREWELL), PICTURE_FAREWELL);
}

/* A whole picture takes 13 ms on this line, so the last may not have been made up for. */
TEST(drawing_is_taken_out_of_the_waits)
{
    static const char *const cases[] = {"i 9999999999999999999999999 w 50 c w 50",
                                        "i 9999999999999999999999999 w 5 c w 5",
                                        "i 9999999999999999999999999 w .5 c w .5"};
    for (unsigned i = 0, total_ms = 10000; i < COUNT(cases); i++, total_ms /= 10) {
        prepare("", 0);
        const char *time = run(repeated(cases[i], 100, "time"), 1);
        assert_in_range(strtoul(time, NULL, 10), total_ms - 1, total_ms + 15);
        assert_true(count_on_screen("██████████") >= 5);
    }
}

TEST(a_press_lasts_a_moment_or_until_it_is_read)
{
    prepare("a", 200);
    assert_string_equal(run("r a r b w 900 r b r a r a", 5), "1\n1\n1\n0\n1\n");
    prepare("\033[C", 150);
    assert_string_equal(run("r button w 150 r button r button w 200 r button", 4), "1\n0\n0\n1\n");
    prepare("A ", 200);
    assert_string_equal(run("r a w 900 r a r a", 3), "1\n0\n0\n");
    prepare("41", 200);
    assert_string_equal(run("r gp14 r 4 r 7 w 900 r gp14 r 4 r 7", 6), "1\n1\n1\n0\n0\n1\n");
    assert_true(count_on_screen("[1] 4        ● reads 0") == 1);
}

TEST(quick_taps_all_count_but_a_repeating_key_is_one_press)
{
    prepare("a,,a,,a", 200);
    assert_string_equal(run("r a w 900 r a r a r a r a r a r a r a", 8),
                        "1\n0\n1\n0\n1\n0\n1\n1\n");
    prepare("a,a,a,a", 200);
    assert_string_equal(run("r a w 900 r a r a r a", 4), "1\n0\n1\n1\n");
}

TEST(a_picture_with_no_wait_after_it_is_explained)
{
    prepare("", 0);
    run("show A", 0);
    assert_int_equal(count_on_screen("A wait would keep"), 1);
    prepare("", 0);
    run("plot 0 0 9 wait 1", 0);
    assert_int_equal(count_on_screen("A wait would keep"), 0);
}

TEST(arrows_move_the_slider_that_tab_picks)
{
    prepare("\033[A\033OA\t\033[B\t\t\033[A\033[A\033[A\033[A\033[A\033[A\033[A", 200);
    assert_string_equal(run("a 0 te a 1 w 900 a 0 te a 1", 6), "512\n21\n512\n1023\n20\n512\n");
    assert_int_equal(count_on_screen("[↕] 0        ████████ 1023"), 1);
}

TEST(each_use_of_a_pin_is_shown_and_no_name_is_an_escape)
{
    prepare("", 0);
    run("tone speaker 440 pwm 1 25 pin \033[2Jλ 1 w 100", 0);
    assert_int_equal(count_on_screen("speaker  ♪ 440 Hz"), 1);
    assert_int_equal(count_on_screen("1        ██░░░░░░ 25%"), 1);
    assert_int_equal(count_on_screen("?[2j??   ● high"), 1);
    assert_int_equal(count_on_screen("speaker  ○ quiet"), 1);
}

TEST(pins_beyond_the_room_still_answer)
{
    static const char many[] =
        "p 1 1 p 2 1 p 3 1 p 4 1 p 5 1 p 6 1 p 7 1 p 8 1 p 9 1 p a 1 p b 1 p c 1 p d 1 r e a f w "
        "99";
    for (uint8_t columns = 60; columns <= 80; columns += 20) {
        prepare("", 0);
        line.columns = columns;
        assert_string_equal(run(many, 2), "1\n512\n");
        assert_int_equal(count_on_screen("high"), columns == 80 ? 13 : 6);
        assert_int_equal(count_on_screen("Not all pins fit."), 1);
    }
}

TEST(requests_are_printed_until_the_terminal_answers)
{
    prepare("\x0C", 900);
    line.answer_us = 150000;
    assert_string_equal(run("led 0 wait 100 wait 100 led 1 wait 999", 0),
                        "led 0\nwait 100\nwait 100\n");
    assert_int_equal(count_on_screen("● on"), 2); /* the second time for Ctrl-L */
    prepare("", 0);
    line.columns = 40;
    assert_string_equal(run("led 1", 0), "led 1\n");
    assert_int_equal(line.screen_length, 0);
}

#define BUTTON "paste b.3c\r>:r b w 900 r b:|./_/_>:say it is :|+.q\x04"

static void run_at_prompt(const char *command, const char *answer)
{
    start_afresh(false);
    type_slowly(BUTTON);
    fake_pause(300);
    fake_type(command);
    fake_pause(50);
    fake_type(answer);
    fake_pause(600);
    fake_type("b");
    fake_pause(2000);
    fake_board_run();
}

TEST(at_the_prompt_it_needs_an_answer_and_no_script)
{
    run_at_prompt("run --pins b\r", "\033[24;80R");
    assert_said("[b] b        ● reads 0");
    assert_said("it is 0");
    assert_non_null(strstr(strstr(fake_output, "[b]"), "\033[6n")); /* a key asks the size again */
    run_at_prompt("run --pins b\r", "");
    assert_said("\033[6n\0338it is 1\r\ntapedeck> b");
    run_at_prompt("run --pins --no-panel b\r", "");
    assert_said("b\r\nit is 1");
    run_at_prompt("run --pins b\rmem\r", "");
    assert_said("b\r\nit is 1\r\ntapedeck> mem");
}

TEST(over_the_link_it_asks_for_keys)
{
    const struct link_setup setup = {.columns = 80, .rows = 24, .flags = SETUP_PANEL};
    start_afresh(false);
    send_request(REQUEST_HELLO, 0, "vers1234");
    frame_write(&fake_line, REQUEST_SETUP, 1, &setup, sizeof setup);
    send_request(REQUEST_UPLOAD, 2, ">:r b w 300 r b:|./_/_>:say it is :|+.q");
    send_request(REQUEST_RUN, 3, "--pins a.3c");
    for (uint8_t sequence = 4; sequence < 60; sequence++)
        send_request(sequence == 12 ? REQUEST_KEY : REQUEST_NEXT, sequence,
                     sequence == 12 ? "b" : "");
    assert_non_null(strstr(replies(), "hddpp"));
    assert_said("it is 0");
}

RUN_TESTS(cmocka_unit_test(only_changes_are_sent),
          cmocka_unit_test(drawing_is_taken_out_of_the_waits),
          cmocka_unit_test(a_press_lasts_a_moment_or_until_it_is_read),
          cmocka_unit_test(quick_taps_all_count_but_a_repeating_key_is_one_press),
          cmocka_unit_test(a_picture_with_no_wait_after_it_is_explained),
          cmocka_unit_test(arrows_move_the_slider_that_tab_picks),
          cmocka_unit_test(each_use_of_a_pin_is_shown_and_no_name_is_an_escape),
          cmocka_unit_test(pins_beyond_the_room_still_answer),
          cmocka_unit_test(requests_are_printed_until_the_terminal_answers),
          cmocka_unit_test(at_the_prompt_it_needs_an_answer_and_no_script),
          cmocka_unit_test(over_the_link_it_asks_for_keys))
