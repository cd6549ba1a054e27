/* The requests of --pins, where there are no pins. */
#include "interp/pins.h"
#include "tests/support/trial.h"
#include "tests/support/unit.h"

#include <stdio.h>

static struct trial trial;
static struct pin_request last;
static unsigned reads;

static void prepare(const char *language, const char *text)
{
    trial_prepare(&trial, language, text, strlen(text));
    trial.job.options.pins = true;
}

/* Prepares a program that prints exactly that, and ends. */
static void prepare_to_print(const char *output)
{
    static char text[256];
    snprintf(text, sizeof text, "\"%s\"^", output);
    prepare("8track", text);
}

/* Every third read is high. */
static int take_note(struct channel *channel, struct machine *m, const struct pin_request *request)
{
    (void)channel;
    (void)m;
    last = *request;
    return request->action == PINS_READ ? ++reads % 3 == 0 : PINS_NO_ANSWER;
}

TEST(words_are_parted_by_any_blanks_and_may_be_cut_short)
{
    prepare_to_print(" \\nL\t1 Pi\\nD13\\n\\n0 r A wAIT 2 s  Hi, you \\nsay\\n7\\nsay \\nled 0");
    assert_int_equal(trial_run(&trial)->state, STATE_ENDED);
    assert_string_equal(trial.streams[0], " Hi, you \n7\n\n");
    assert_string_equal(trial.streams[1], "led 1\npin d13 0\nread a\nwait 2\nled 0\n");
}

TEST(a_number_may_be_of_any_length_and_kind)
{
    static const struct {
        const char *output;
        bool high;
        unsigned wait_ms;
    } cases[] = {{"l 000", false, 0},     {"l -0.0", false, 0},
                 {"l -1", true, 1},       {"l 0.0000000000000000000001", true, 0},
                 {"w 0250.9", true, 250}, {"w 99999999999999999999999", true, UINT32_MAX}};
    for (unsigned i = 0; i < COUNT(cases); i++) {
        prepare_to_print(cases[i].output);
        trial.channel.obey_pins = take_note;
        assert_int_equal(trial_run(&trial)->state, STATE_ENDED);
        assert_int_equal(last.high, cases[i].high);
        assert_int_equal(last.wait_ms, cases[i].wait_ms);
    }
}

TEST(a_wrong_request_is_named)
{
    static const char *const cases[][2] = {
        {"leds 1", "unknown request 'leds'; try led, pin, read, wait or say"},
        {"abcdefghijklmnopqrstuvwxyz ", "unknown request 'abcdefghijkl...'"},
        {"\033[2J ", "unknown request '\\x1B[2j'"},
        {"led on", "led takes a number, not 'on'"},
        {"pin 1 -", "pin takes a number, not '-'"},
        {"w 1.2.3", "wait takes a number, not '1.2.3'"},
        {"wait -5", "cannot wait for -5 ms"},
        {"pin 1", "the program ended in the middle of a request: pin"},
    };
    for (unsigned i = 0; i < COUNT(cases); i++) {
        prepare_to_print(cases[i][0]);
        assert_int_equal(trial_run(&trial)->state, STATE_FAILED);
        assert_non_null(strstr(trial.m.outcome.message, cases[i][1]));
    }
}

TEST(an_error_is_at_the_step_that_ends_the_word)
{
    static const struct {
        const char *language, *text;
        unsigned line, column, steps;
    } cases[] = {
        {"8track", "   #\n    >7.d\" \"", 2, 11, 11},
        {"8track", "\"x\"^", 1, 4, 4},
        {"3c", "  V\n:x.q", 2, 3, 5},
        {"stape", "CO_::[x ]", 1, 2, 2},
        {"tapes", "v o#\nX#", 1, 3, 3},
        {"8lang", " ++++++++.+.", 1, 12, 11},
    };
    for (unsigned i = 0; i < COUNT(cases); i++) {
        prepare(cases[i].language, cases[i].text);
        const struct outcome *outcome = trial_run(&trial);
        assert_int_equal(outcome->state, STATE_FAILED);
        assert_int_equal(outcome->at.line, cases[i].line);
        assert_int_equal(outcome->at.column, cases[i].column);
        assert_int_equal(outcome->steps, cases[i].steps);
    }
}

TEST(answers_come_in_order_and_before_other_input)
{
    reads = 0;
    prepare("3c", "_/>:r 1 r 1 r 1 say :|./_._._._.q");
    trial.job.options.upstream = true;
    trial.input = "typed\nlater\n";
    trial.channel.obey_pins = take_note;
    assert_int_equal(trial_run(&trial)->state, STATE_ENDED);
    assert_string_equal(trial.streams[0], "001later");
}

TEST(wanting_input_ends_the_name_of_a_pin)
{
    reads = 2;
    prepare("3c", ">:read 12:|._>:say :|+.q");
    trial.job.options.upstream = true;
    trial.channel.obey_pins = take_note;
    assert_int_equal(trial_run(&trial)->state, STATE_ENDED);
    assert_string_equal(trial.streams[0], "1");
    assert_string_equal(last.pin, "12");
    assert_int_equal(trial.m.outcome.steps, strlen(">:read 12:|._>:say :|+.q"));
}

TEST(unread_answers_are_never_lost)
{
    prepare("8track", "\"r 1 \"");
    trial.channel.obey_pins = take_note;
    assert_string_equal(trial_run(&trial)->message, "32 answers to read are still unread");
}

TEST(stderr_passes_through_and_ctrl_c_ends_a_wait)
{
    prepare("8track", "\"wa\"\"note`\"it 9 \"");
    trial.polls_to_stop = 1;
    assert_int_equal(trial_run(&trial)->state, STATE_INTERRUPTED);
    assert_string_equal(trial.streams[1], "notewait 9\n");
}

RUN_TESTS(cmocka_unit_test(words_are_parted_by_any_blanks_and_may_be_cut_short),
          cmocka_unit_test(a_number_may_be_of_any_length_and_kind),
          cmocka_unit_test(a_wrong_request_is_named),
          cmocka_unit_test(an_error_is_at_the_step_that_ends_the_word),
          cmocka_unit_test(answers_come_in_order_and_before_other_input),
          cmocka_unit_test(wanting_input_ends_the_name_of_a_pin),
          cmocka_unit_test(unread_answers_are_never_lost),
          cmocka_unit_test(stderr_passes_through_and_ctrl_c_ends_a_wait))
