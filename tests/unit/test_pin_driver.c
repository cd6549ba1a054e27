/* --pins at the fake board's prompt. */
#include "tests/support/fake_pins.h"
#include "tests/support/session.h"

/* Stores a program that obeys each line that is typed, and one that also says what it read. */
#define OBEY                                                                                       \
    "paste o.3c\r_./:0J\x04"                                                                       \
    "run --pins --no-panel o\r"
#define ASK "paste a.3c\r>:read b:|./_>:say it is :|+.q\x04"

TEST(requests_reach_the_pins_or_are_refused)
{
    static const struct session sessions[] = {
        {OBEY "pin 0 1\r", "o.3c:1:2: error: pin '0' serves the console"},
        {OBEY "pin x3 1\r", "error: fake has no pin 'x3'"},
        {OBEY "read 5\r", "error: fake has no pin '5'"},
        {OBEY "pin but 0\r", "'but' is a button"},
        {OBEY "led 1 pin 1 1 wait 25 say on\r\x03", "\r\non\r\n"},
        {OBEY "read x2\r", "unknown request '1'"},
        {OBEY "wait 99999\r\x03", "o.3c:1:2: interrupted"},
        {ASK "run --pins a\r", "it is 1"},
        {"help pins\r", "pins: X1 and X2; button\r\nanalog: X1\r\n"},
        {OBEY "pin 4 0 pwm 4 0 pin 4 1\r", "pin '4' has a button to ground"},
        {OBEY "tone 4 9\r", "pin '4' has a button to ground"},
        {OBEY "analog 2\r", "error: pin '2' is not analog; X1 is"},
        {OBEY "analog a1\r", "error: fake has no pin 'a1'"},
        {OBEY "analog a0\r", "unknown request '700'"},
        {OBEY "temperature\r", "unknown request '-3'"},
        {OBEY "plot 0 0 9 pin 1 1 pin 2 1\r", "pin '2' serves the display while that is lit"},
        {OBEY "plot 0 0 9 clear pin 2 1 x\r", "unknown request 'x'"},
        {OBEY "tone speaker 440 pwm 1 50 show A\r\x03", "interrupted"},
        {OBEY "read a\r\x03", "read a\r\nread a\r\n"},
    };
    for (unsigned i = 0; i < COUNT(sessions); i++) {
        check_sessions(&sessions[i], 1, false);
        assert_false(fake_pins.led_is_lent);
        assert_int_equal(fake_pins.modes[FAKE_X1], PIN_INPUT);
        assert_int_equal(fake_pins.modes[FAKE_CATHODE], PIN_LOW);
        assert_memory_equal(fake_pins.waves, (unsigned[FAKE_PINS]){0}, sizeof fake_pins.waves);
        assert_memory_equal(fake_pins.pixels, (uint8_t[25]){0}, sizeof fake_pins.pixels);
    }
}

TEST(only_a_true_wave_reaches_the_hardware)
{
    static const struct session session = {OBEY "pwm 1 40 pwm 1 100 pwm 1 0 tone 1 0 x\r", "'x'"};
    fake_pins = (struct fake_pins){0};
    check_sessions(&session, 1, false);
    assert_int_equal(fake_pins.last_wave, 40);
    assert_int_equal(fake_pins.writes, 3);
}

static bool was_lent;

static bool note_lending(unsigned now_ms)
{
    (void)now_ms;
    was_lent = fake_pins.led_is_lent;
    return false;
}

TEST(the_leds_signals_stop_for_a_pin_of_the_display)
{
    static const char *const keys[] = {OBEY "pin 1 1\r", OBEY "pin 2 1\r"};
    for (unsigned i = 0; i < COUNT(keys); i++) {
        fake_pins = (struct fake_pins){0};
        start_afresh(false);
        type_slowly(keys[i]);
        fake_peer = note_lending;
        fake_board_run();
        assert_int_equal(was_lent, i == 1);
    }
}

TEST(what_a_board_lacks_is_printed_after_one_note)
{
    static const struct session without_speaker = {
        OBEY "tone speaker 5 t speaker 0\r\x03",
        "has a speaker, so tone is printed; name a pin instead\r\n"
        "tone speaker 5\r\ntone speaker 0\r\n"};
    static const struct session without_any = {
        OBEY "c pwm 1 5 te\r\x03",
        "clear\r\nnote: pwm needs a real Pico, micro:bit or Nucleo, so here it is printed\r\n"
        "pwm 1 5\r\ntemperature\r\n"};
    fake_pins = (struct fake_pins){.has_no_speaker = true};
    check_sessions(&without_speaker, 1, false);
    fake_pins = (struct fake_pins){.has_no_gadgets = true};
    check_sessions(&without_any, 1, false);
}

TEST(the_debugger_scrolls_a_text_once_and_says_when_its_record_is_full)
{
    static const struct session scrolling = {
        "paste s.8trk\r\"show ||\\n\"^\x04"
        "debug --pins s\rc\r\r\r\r\r\rback 99\rc\rq\r",
        "has ended"};
    static const struct session asking = {
        "paste t.3c\r>:time:|./_/:0J\x04"
        "debug --pins t\rc\rq\r",
        "no room to record more answers"};
    fake_pins = (struct fake_pins){0};
    check_sessions(&scrolling, 1, false);
    assert_int_equal(fake_pins.lit_pictures, 7);
    check_sessions(&asking, 1, false);
}

TEST(the_debugger_makes_each_request_once_until_a_restart)
{
#define DEBUG                                                                                      \
    "paste p.3c\r>:pin 1 1 read b:|./_>:say :|+.q\x04"                                             \
    "debug --pins p\r"
    static const struct session again = {DEBUG "c\rback 99\rc\routput\rq\r",
                                         "pin 1 1\r\nread b\r\n0"};
    static const struct session afresh = {DEBUG "c\rrestart\rc\rq\r", "has ended"};
    fake_pins = (struct fake_pins){.pressed = true};
    check_sessions(&again, 1, false);
    assert_int_equal(fake_pins.writes, 1);
    check_sessions(&afresh, 1, false);
    assert_int_equal(fake_pins.writes, 3);
}

TEST(without_pins_the_requests_are_printed)
{
    static const struct session sessions[] = {
        {OBEY "l 1 w 5\r\x03", "led 1\r\nwait 5\r\n"},
        {ASK "debug --pins a\rc\r7\routput\rq\r", "read b\r\nit is 7"},
        {"paste w.3c\r>:w 99999:|.q\x04"
         "debug --pins w\rc\r\x03q\r",
         "interrupted"},
        {"help pins\r", "There are no pins here"},
    };
    fake_pins.absent = true;
    check_sessions(sessions, COUNT(sessions), false);
}

RUN_TESTS(cmocka_unit_test(requests_reach_the_pins_or_are_refused),
          cmocka_unit_test(only_a_true_wave_reaches_the_hardware),
          cmocka_unit_test(the_leds_signals_stop_for_a_pin_of_the_display),
          cmocka_unit_test(what_a_board_lacks_is_printed_after_one_note),
          cmocka_unit_test(the_debugger_scrolls_a_text_once_and_says_when_its_record_is_full),
          cmocka_unit_test(the_debugger_makes_each_request_once_until_a_restart),
          cmocka_unit_test(without_pins_the_requests_are_printed))
