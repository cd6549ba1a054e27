/* The requests of --pins. */
#include "interp/pins/dice.h"
#include "interp/pins/lettering.h"
#include "interp/pins/pins.h"
#include "interp/runner.h"
#include "tests/support/trial.h"
#include "tests/support/unit.h"

#include <stdio.h>

static struct trial trial;
static struct pin_request last;
static unsigned reads;
static char pictures[4096]; /* a line for each */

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
static int32_t take_note(struct channel *channel, struct machine *m,
                         const struct pin_request *request)
{
    (void)channel;
    (void)m;
    last = *request;
    if (request_draws(request)) {
        char *next = pictures + strlen(pictures);
        for (unsigned i = 0; i < DISPLAY_PIXELS; i++)
            *next++ = (char)('0' + request->pixels[i]);
        strcpy(next, "\n");
    }
    if (request->action == PINS_TEMPERATURE)
        return -12;
    return request->action == PINS_READ && ++reads % 3 == 0;
}

static const struct pin_device noting = {.lacks = pins_lack_nothing, .perform = take_note};

static const char *pictures_of(const char *output)
{
    prepare_to_print(output);
    *pictures = '\0';
    trial.channel.pins = &noting;
    assert_int_equal(trial_run(&trial)->state, STATE_ENDED);
    return pictures;
}

TEST(words_are_parted_by_any_blanks_and_may_be_cut_short)
{
    prepare_to_print(" \\nL\t1 Pi\\nD13\\n\\n0 r A wAIT 2 s  Hi, you \\nsay\\n7\\nsay \\nled 0");
    assert_int_equal(trial_run(&trial)->state, STATE_ENDED);
    assert_string_equal(trial.streams[0], " Hi, you \n7\n\n");
    assert_string_equal(trial.streams[1], "led 1\npin d13 0\nread a\nwait 2\nled 0\n");
}

TEST(a_start_that_fits_several_words_means_the_earliest)
{
    prepare_to_print(
        "p 1 1 pl 1 2 3 pw 1 5 r 1 t 1 5 te a 0 c i 01234:01234:01234:01234:01234: "
        "ti ra 6 sh \033Hi\\ns Hi");
    assert_int_equal(trial_run(&trial)->state, STATE_ENDED);
    assert_string_equal(trial.streams[0], "Hi");
    assert_string_equal(trial.streams[1],
                        "pin 1 1\nplot 1 2 3\npwm 1 5\nread 1\ntone 1 5\ntemperature\nanalog 0\n"
                        "clear\nimage 01234:01234:01234:01234:01234:\nshow \\x1BHi\n");
}

TEST(the_display_keeps_its_picture_between_requests)
{
    assert_string_equal(pictures_of("image 12345:00000:00000:00000:00009 plot 3 1 7 plot 0 0 0 "
                                    "clear show T\\nplot 0 4 1 show"),
                        "1234500000000000000000009\n1234500070000000000000009\n"
                        "0234500070000000000000009\n0000000000000000000000000\n"
                        "9999900900009000090000900\n9999900900009000090010900\n"
                        "0000000000000000000000000\n");
    char question[sizeof pictures];
    strcpy(question, pictures_of("show ?"));
    assert_string_equal(pictures_of("show \xF0\x9F\x98\x80"), question);
}

TEST(more_than_one_character_scrolls_by_once)
{
    char top_row[64] = "";
    const char *picture = pictures_of("show T !");
    for (unsigned i = 0; *picture != '\0'; picture += DISPLAY_PIXELS + 1)
        top_row[i++] = picture[DISPLAY_SIDE - 1];
    assert_string_equal(top_row,
                        "0"
                        "999990"
                        "000"
                        "90"
                        "0000");
    assert_string_equal(picture - DISPLAY_PIXELS - 1, "0000000000000000000000000\n");
    assert_int_equal(last.action, PINS_WAIT);
    assert_int_equal(last.value, SCROLL_STEP_MS);
}

TEST(no_two_characters_look_alike)
{
    for (uint32_t a = ' '; a <= '~'; a++)
        for (uint32_t b = a + 1; b <= '~'; b++)
            assert_int_not_equal(font_5x5(a), font_5x5(b));
}

/* Prepares a program that prints that, and then says so many lines of its input. */
static void prepare_to_ask(const char *requests, unsigned count)
{
    static char text[256];
    char *next = text + sprintf(text, ">:%s:|.", requests);
    while (count-- > 0)
        next += sprintf(next, "_>:say :|+.");
    strcpy(next, "q");
    prepare("3c", text);
}

TEST(a_printed_request_keeps_its_place_among_the_answers)
{
    prepare_to_ask("time read 1 analog 1 wait 7 time temperature random 1", 7);
    trial.clock_ms = UINT32_MAX - 2;
    trial.input = "a\nb\nc\nd\n";
    assert_int_equal(trial_run(&trial)->state, STATE_ENDED);
    assert_string_equal(trial.streams[0], "0\na\nb\n7\nc\n0\nd\n");
}

static int32_t read_uneven_clock(struct channel *channel, struct machine *m,
                                 const struct pin_request *request)
{
    static const int32_t readings[] = {500, 494, 510, 503, 511, INT32_MAX, INT32_MIN + 507};
    (void)channel;
    (void)m;
    (void)request;
    return readings[reads++];
}

TEST(time_never_steps_back_or_goes_negative)
{
    static const struct pin_device uneven = {.lacks = pins_lack_nothing,
                                             .perform = read_uneven_clock};
    reads = 0;
    prepare_to_ask("time time time time time time", 6);
    trial.channel.pins = &uneven;
    trial_run(&trial);
    assert_string_equal(trial.streams[0], "0\n10\n10\n11\n2147483147\n7\n");
}

TEST(wanting_input_ends_a_request_with_no_operand)
{
    prepare_to_ask("temp", 1);
    trial.job.options.upstream = true;
    trial.channel.pins = &noting;
    assert_int_equal(trial_run(&trial)->state, STATE_ENDED);
    assert_string_equal(trial.streams[0], "-12");
}

static int32_t put_off(struct channel *channel, struct machine *m,
                       const struct pin_request *request)
{
    (void)channel;
    (void)m;
    return request->is_implied ? 0 : ANSWER_LATER;
}

TEST(an_answer_that_is_put_off_is_waited_for)
{
    static const struct pin_device slow = {.lacks = pins_lack_nothing, .perform = put_off};
    prepare_to_ask("analog 1 random 1 time", 3);
    trial.channel.pins = &slow;
    runner_load(&trial.m, &trial.job, &trial.channel);
    assert_int_equal(machine_run(&trial.m, 1000), STATE_RUNNING);
    pins_answer(&trial.m, 700);
    assert_int_equal(machine_run(&trial.m, 1000), STATE_RUNNING);
    assert_string_equal(trial.streams[0], "700\n0\n");
    pins_answer(&trial.m, 31);
    assert_int_equal(machine_run(&trial.m, 1000), STATE_ENDED);
    assert_string_equal(trial.streams[0], "700\n0\n31\n");
}

/* A remainder would give the lowest third twice as often. Each bound is over five deviations. */
TEST(the_dice_are_even)
{
    enum { THROWS = 60000, THIRD = 1 << 29 };
    unsigned faces[6] = {0};
    unsigned thirds[3] = {0};
    uint32_t dice = 0;
    for (unsigned i = 0; i < THROWS; i++) {
        faces[dice_throw(&dice, 6)]++;
        thirds[dice_throw(&dice, 3 * THIRD) / THIRD]++;
    }
    for (unsigned i = 0; i < COUNT(faces); i++) {
        assert_in_range(faces[i], THROWS / 6 - 500, THROWS / 6 + 500);
        assert_in_range(thirds[i / 2], THROWS / 3 - 600, THROWS / 3 + 600);
    }
}

static unsigned one_step(void)
{
    return 1;
}

/* The younger thread prints a word and leaves, while the older has far to go. */
TEST(a_wrong_last_word_of_8lang_is_placed_at_the_thread_that_left)
{
    for (unsigned singly = 0; singly < 2; singly++) {
        prepare("8lang", " \\\n +\n .\n \\<\n  \\         +");
        trial.next_size = singly ? one_step : NULL;
        const struct outcome *outcome = trial_run(&trial);
        assert_non_null(strstr(outcome->message, "unknown request '\\x01'"));
        assert_int_equal(outcome->at.line, 1);
        assert_int_equal(outcome->at.column, 3);
    }
}

TEST(a_number_may_be_of_any_length_and_kind)
{
    static const struct {
        const char *output;
        unsigned value, microseconds;
    } cases[] = {{"l 000", 0, 0},
                 {"l -0.0", 0, 0},
                 {"l -7", 1, 0},
                 {"l 0.0000000000000000000001", 1, 0},
                 {"w 0250.9", 250, 900},
                 {"w 1.5 w .0129", 0, 12},
                 {"w 99999999999999999999999", UINT32_MAX, 0},
                 {"t 0 261.63", 261, 630}};
    for (unsigned i = 0; i < COUNT(cases); i++) {
        prepare_to_print(cases[i].output);
        trial.channel.pins = &noting;
        assert_int_equal(trial_run(&trial)->state, STATE_ENDED);
        assert_int_equal(last.value, cases[i].value);
        assert_int_equal(last.microseconds, cases[i].microseconds);
    }
}

TEST(a_wrong_request_is_named)
{
    static const char *const cases[][2] = {
        {"leds 1", "unknown request 'leds'; help pins lists them"},
        {"abcdefghijklmnopqrstuvwxyz ", "unknown request 'abcdefghijkl...'"},
        {"\033[2J ", "unknown request '\\x1B[2j'"},
        {"led on", "led takes a number, not 'on'"},
        {"pin 1 -", "pin takes a number, not '-'"},
        {"w 1.2.3", "wait takes a number, not '1.2.3'"},
        {"wait -5", "cannot wait for -5 ms"},
        {"pin 1", "the program ended in the middle of a request: pin"},
        {"plot 1 2", "the program ended in the middle of a request: plot"},
        {"plot 5 0 0", "plot takes a number from 0 to 4, not '5'"},
        {"plot 0 -1 0", "plot takes a number from 0 to 4, not '-1'"},
        {"plot 4 4 10", "plot takes a number from 0 to 9, not '10'"},
        {"tone 0 20001", "tone takes a number from 0 to 20000, not '20001'"},
        {"pwm 0 101", "pwm takes a number from 0 to 100, not '101'"},
        {"random 0.9", "random takes a number from 1 to 2147483647, not '0.9'"},
        {"random 2147483648", "random takes a number from 1 to 2147483647"},
        {"image 123", "image takes 5 rows of 5 digits, not '123'"},
        {"image 12345123451234512345123451", "image takes 5 rows"},
        {"image 1234:123456:12345:12345:12345", "not '1234:123456:12345:12345:12345'"},
        {"image 12345::12345123451234512345", "image takes 5 rows"},
        {"image 12345:12345:12x45:12345:12345:12345", "not '12345:12345:12x45:12345:1234...'"},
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
    trial.channel.pins = &noting;
    assert_int_equal(trial_run(&trial)->state, STATE_ENDED);
    assert_string_equal(trial.streams[0], "001later");
}

TEST(wanting_input_ends_the_name_of_a_pin)
{
    reads = 2;
    prepare("3c", ">:read 12:|._>:say :|+.q");
    trial.job.options.upstream = true;
    trial.channel.pins = &noting;
    assert_int_equal(trial_run(&trial)->state, STATE_ENDED);
    assert_string_equal(trial.streams[0], "1");
    assert_string_equal(last.pin, "12");
    assert_int_equal(trial.m.outcome.steps, strlen(">:read 12:|._>:say :|+.q"));
}

TEST(unread_answers_are_never_lost)
{
    prepare("8track", "\"r 1 \"");
    trial.channel.pins = &noting;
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
          cmocka_unit_test(a_start_that_fits_several_words_means_the_earliest),
          cmocka_unit_test(the_display_keeps_its_picture_between_requests),
          cmocka_unit_test(more_than_one_character_scrolls_by_once),
          cmocka_unit_test(no_two_characters_look_alike),
          cmocka_unit_test(a_printed_request_keeps_its_place_among_the_answers),
          cmocka_unit_test(time_never_steps_back_or_goes_negative),
          cmocka_unit_test(wanting_input_ends_a_request_with_no_operand),
          cmocka_unit_test(an_answer_that_is_put_off_is_waited_for),
          cmocka_unit_test(the_dice_are_even),
          cmocka_unit_test(a_wrong_last_word_of_8lang_is_placed_at_the_thread_that_left),
          cmocka_unit_test(a_number_may_be_of_any_length_and_kind),
          cmocka_unit_test(a_wrong_request_is_named),
          cmocka_unit_test(an_error_is_at_the_step_that_ends_the_word),
          cmocka_unit_test(answers_come_in_order_and_before_other_input),
          cmocka_unit_test(wanting_input_ends_the_name_of_a_pin),
          cmocka_unit_test(unread_answers_are_never_lost),
          cmocka_unit_test(stderr_passes_through_and_ctrl_c_ends_a_wait))
