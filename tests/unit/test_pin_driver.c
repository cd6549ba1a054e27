/* --pins at the fake board's prompt. */
#include "tests/support/fake_pins.h"
#include "tests/support/session.h"

/* Stores a program that obeys each line that is typed, and one that also says what it read. */
#define OBEY                                                                                       \
    "paste o.3c\r_./:0J\x04"                                                                       \
    "run --pins o\r"
#define ASK "paste a.3c\r>:read b:|./_>:say it is :|+.q\x04"

TEST(requests_reach_the_pins_or_are_refused)
{
    static const struct session sessions[] = {
        {OBEY "pin 0 1\r", "o.3c:1:2: error: pin '0' serves the console"},
        {OBEY "pin x3 1\r", "error: fake has no pin 'x3'"},
        {OBEY "read 4\r", "error: fake has no pin '4'"},
        {OBEY "pin but 0\r", "'but' is a button"},
        {OBEY "led 1 pin 1 1 wait 25 say on\r\x03", "\r\non\r\n"},
        {OBEY "read x2\r", "unknown request '1'"},
        {OBEY "wait 99999\r\x03", "o.3c:1:2: error: interrupted"},
        {ASK "run --pins a\r", "it is 1"},
        {"help pins\r", "pins: X1 and X2; button"},
    };
    for (unsigned i = 0; i < COUNT(sessions); i++) {
        check_sessions(&sessions[i], 1, false);
        assert_false(fake_pins.led_is_lent);
        assert_int_equal(fake_pins.modes[FAKE_X1], PIN_INPUT);
        assert_int_equal(fake_pins.modes[FAKE_CATHODE], PIN_LOW);
    }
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
          cmocka_unit_test(the_debugger_makes_each_request_once_until_a_restart),
          cmocka_unit_test(without_pins_the_requests_are_printed))
