/* Each micro:bit's display, waves and sensors, against a model that keeps time. */
#include "tests/support/nrf_model.h"
#include "tests/support/unit.h"

#define LED      (IS_V2 ? 21U : 13U)
#define CATHODE  (IS_V2 ? 28U : 4U)
#define ROW_TIME (10U * MS / (IS_V2 ? 5 : 3))

enum { FRAME = 10 * MS, SECOND = 1000 * MS };

static const uint8_t dark[25];
/* On both boards these reach the edge connector, and are not the display's. */
static const unsigned free_pins[] = {2, 3, 1, 26, 23, 17, 0};

static uint32_t setting_of(unsigned pin)
{
    return REG(0x50000700 + pin / 32 * 0x300 + pin % 32 * 4);
}

static void assert_near(uint64_t value, uint64_t wanted, uint64_t tolerance)
{
    assert_in_range(value + tolerance, wanted, wanted + 2 * tolerance);
}

static void watch_display(unsigned frames)
{
    model_sleep(FRAME);
    memset(model.lit, 0, sizeof model.lit);
    model_sleep((uint64_t)frames * FRAME);
}

/* Not a cycle of light where there should be none. */
static void check_picture(const uint8_t *pixels, unsigned tolerance)
{
    static const unsigned thousandths[] = {0, 16, 31, 62, 109, 180, 289, 453, 688, 1000};
    watch_display(2);
    for (unsigned i = 0; i < 25; i++)
        assert_near(model.lit[i] / 2, thousandths[pixels[i]] * ROW_TIME / 1000,
                    pixels[i] ? tolerance : 0);
}

static void draw_at_random(uint8_t *pixels)
{
    for (unsigned i = 0; i < 25; i++)
        pixels[i] = random_below(3) ? (uint8_t)random_below(10) : 0;
    board_display(pixels);
}

static void stop_all(void)
{
    board_display(dark);
    for (unsigned pin = 0; pin < (IS_V2 ? MODEL_PINS : 32); pin++)
        board_end_wave(pin);
    board_set_pin(LED, PIN_LOW);
}

/* As each run ends, since the drivers' variables outlast the model's reset. */
static void start(void)
{
    model_start();
    stop_all();
    model_start();
}

TEST(each_pixel_lights_alone_at_each_brightness)
{
    start();
    for (unsigned i = 0; i < 25; i++)
        for (uint8_t brightness = 1; brightness <= 9; brightness++) {
            uint8_t pixels[25] = {0};
            pixels[i] = brightness;
            board_display(pixels);
            check_picture(pixels, 5 * US);
        }
    assert_int_equal(setting_of(LED), IS_V2 ? 0x303 : 3);
    assert_int_equal(setting_of(CATHODE), IS_V2 ? 0x303 : 3);
}

TEST(a_pixel_does_not_depend_on_the_others_and_the_tick_keeps_time)
{
    start();
    for (unsigned round = 0; round < 50; round++) {
        uint8_t pixels[25];
        draw_at_random(pixels);
        check_picture(pixels, 5 * US);
    }
    assert_near(fake_kernel.ticks, model.now / FRAME, 1);
    assert_in_range(model.longest_interrupt, 1, 12 * US);
}

TEST(a_late_interrupt_costs_no_more_than_its_delay)
{
    start();
    model.longest_delay = 70 * US;
    for (unsigned round = 0; round < 200; round++) {
        uint8_t pixels[25];
        draw_at_random(pixels);
        check_picture(pixels, 2 * model.longest_delay);
    }
    assert_near(fake_kernel.ticks, model.now / FRAME, 1);
}

TEST(the_led_is_the_top_left_pixel)
{
    uint8_t pixels[25] = {[0] = 3, [2] = 5, [24] = 9};
    uint8_t with_led[25] = {[0] = 9, [2] = 5, [24] = 9};
    start();
    board_set_pin(LED, PIN_HIGH);
    board_display(pixels);
    check_picture(with_led, 5 * US);
    board_set_pin(LED, PIN_LOW);
    check_picture(pixels, 5 * US);
    board_set_pin(LED, PIN_HIGH);
    check_picture(with_led, 5 * US);
    board_display(dark);
    watch_display(1);
    for (unsigned i = 0; i < 25; i++)
        assert_int_equal(model.lit[i], i == 0 ? FRAME : 0);
}

TEST(the_leds_usual_signal_is_no_part_of_a_picture)
{
    uint8_t pixels[25] = {[12] = 9};
    for (int lit = 0; lit <= 1; lit++) {
        start();
        chip_set_led(true);
        board_display(lit ? pixels : dark);
        check_picture(lit ? pixels : dark, 5 * US);
    }
}

TEST(going_dark_at_any_moment_leaves_the_pins_as_after_a_reset)
{
    int before[MODEL_PINS];
    start();
    for (unsigned pin = 0; pin < MODEL_PINS; pin++)
        before[pin] = model_pin(pin);
    model.longest_delay = 100 * US;
    for (unsigned round = 0; round < 200; round++) {
        uint8_t pixels[25];
        draw_at_random(pixels);
        model_sleep(random_below(FRAME));
        board_display(dark);
        unsigned refreshes = model.interrupts - fake_kernel.ticks;
        model_sleep(FRAME);
        assert_int_equal(model.interrupts - fake_kernel.ticks, refreshes);
        for (unsigned pin = 0; pin < MODEL_PINS; pin++)
            assert_int_equal(model_pin(pin), before[pin]);
    }
    assert_int_equal(setting_of(LED) | setting_of(CATHODE), 3);
    assert_near(fake_kernel.ticks, model.now / FRAME, 1);
}

TEST(a_dark_display_leaves_its_columns_to_others)
{
    start();
    for (unsigned pin = 0; pin < MODEL_PINS; pin++) {
        bool is_column = IS_V2 ? pin == 28 || pin == 11 || pin == 31 || pin == 37 || pin == 30
                               : pin >= 4 && pin <= 12;
        assert_int_equal(board_display_needs(pin), is_column);
        if (is_column) {
            board_set_pin(pin, PIN_HIGH);
            board_display(dark);
            assert_int_equal(model_pin(pin), 1);
        }
    }
}

/* If the pin is high, that counts as a rise. */
static void watch(unsigned pin)
{
    model.watched_pin = pin;
    model.edge_count = model_pin(pin) == 1;
    model.edges[0] = model.now;
}

static uint64_t length_after(unsigned edge)
{
    assert_true(edge + 1 < model.edge_count);
    return model.edges[edge + 1] - model.edges[edge];
}

static void check_wave(unsigned pin, uint64_t high, uint64_t low, unsigned tolerance)
{
    watch(pin);
    model_sleep(4 * (high + low));
    assert_near(length_after(2), high, tolerance);
    assert_near(length_after(3), low, tolerance);
}

static void check_tone(unsigned pin, unsigned hertz)
{
    check_wave(pin, SECOND / 2 / hertz, SECOND / 2 / hertz, 1);
}

static void check_pwm(unsigned pin, uint64_t percent)
{
    check_wave(pin, percent * MS / 100, (100 - percent) * MS / 100, 0);
}

TEST(any_pin_has_any_tone_and_any_duty)
{
    static const unsigned tones[] = {1, 27, 122, 440, 4186, 19999, 20000};
    start();
    for (unsigned pin = 0; pin < (IS_V2 ? 38 : 32); pin++) {
        assert_null(board_tone(pin, tones[pin % COUNT(tones)]));
        check_tone(pin, tones[pin % COUNT(tones)]);
        assert_int_equal(setting_of(pin), IS_V2 && pin == 0 ? 0x303 : 3);
        for (unsigned percent = 1 + pin % 7; percent <= 99; percent += 7) {
            assert_null(board_pwm(pin, percent));
            check_pwm(pin, percent);
        }
        board_end_wave(pin);
        assert_int_equal(model_pin(pin), 0);
        assert_int_equal(model_running_timers(), 1);
    }
    assert_int_equal(REG(0x4001F500) | REG(0x40008C0C) | REG(0x4000AC0C), 0);
}

TEST(repeating_a_request_moves_no_edge)
{
    for (int is_tone = 0; is_tone <= 1; is_tone++) {
        start();
        watch(2);
        while (model.now < 60ULL * MS) {
            assert_null(is_tone ? board_tone(2, 1000) : board_pwm(2, 50));
            model_sleep(random_below(100 * US));
        }
        for (unsigned edge = 0; edge < 99; edge++)
            assert_int_equal(length_after(edge), MS / 2);
    }
}

TEST(a_tone_changes_with_no_gap_and_no_spike)
{
    start();
    watch(2);
    for (unsigned round = 0; round < 300; round++) {
        assert_null(board_tone(2, round % 2 ? 2000 : 500));
        model_sleep(random_below(MS));
    }
    assert_true(model.edge_count > 200);
    for (unsigned edge = 0; edge + 1 < model.edge_count; edge++)
        assert_in_range(length_after(edge), MS / 4 - US, MS + 3 * US);
}

TEST(every_pulse_is_whole_while_duties_change_and_pins_come_and_go)
{
    static const unsigned duties[] = {1, 99, 50, 2, 98};
    start();
    model.longest_delay = 40 * US;
    assert_null(board_pwm(2, 1));
    for (unsigned round = 1; round < 1000; round++) {
        uint64_t old = duties[(round - 1) % COUNT(duties)];
        uint64_t new = duties[round % COUNT(duties)];
        watch(2);
        model_sleep(random_below(MS));
        if (random_below(2))
            assert_null(board_pwm(3, 1 + random_below(99)));
        else
            board_end_wave(3);
        uint64_t asked = model.now;
        assert_null(board_pwm(2, (unsigned)new));
        assert_in_range(model.now - asked, 0, 3 * MS);
        model_sleep(2ULL * MS);
        for (unsigned rise = 2; rise + 1 < model.edge_count; rise += 2)
            assert_int_equal(length_after(rise),
                             (model.edges[rise + 1] < model.now - 2ULL * MS ? old : new) * MS /
                                 100);
        check_pwm(2, new);
    }
}

TEST(all_waves_run_beside_the_display_and_one_more_changes_nothing)
{
    unsigned waves = IS_V2 ? 6 : 4;
    uint8_t pixels[25];
    start();
    draw_at_random(pixels);
    for (unsigned i = 0; i < waves; i++)
        assert_null(i < 3 ? board_pwm(free_pins[i], 10 + 30 * i)
                          : board_tone(free_pins[i], 110 * i));

    unsigned spare = free_pins[waves];
    assert_non_null(
        strstr((const char *)board_tone(spare, 440), IS_V2 ? "3 pins can" : "1 pin can"));
    assert_non_null(board_pwm(spare, 50));
    assert_non_null(board_tone(free_pins[0], 440));
    assert_non_null(board_pwm(free_pins[3], 50));
    assert_int_equal(model_pin(spare), FLOATING);
    for (unsigned i = 0; i < waves; i++)
        i < 3 ? check_pwm(free_pins[i], 10 + 30 * i) : check_tone(free_pins[i], 110 * i);
    model.watched_pin = spare;
    model.edge_count = 0;
    check_picture(pixels, 5 * US);

    board_end_wave(free_pins[1]);
    assert_null(board_pwm(free_pins[3], 25));
    assert_null(board_tone(spare, 440));
    check_pwm(free_pins[0], 10);
    check_pwm(free_pins[3], 25);
    check_tone(spare, 440);
    stop_all();
    assert_int_equal(model_running_timers(), 1);
}

TEST(each_analog_pin_is_read_as_a_plain_input)
{
    start();
    for (unsigned pin = 0; pin < MODEL_PINS; pin++)
        model.analog[pin] = 1023 - 7 * (int)pin;
    for (unsigned pin = 0; pin < (IS_V2 ? 38 : 32); pin++) {
        bool can =
            IS_V2 ? (pin >= 2 && pin <= 5) || (pin >= 28 && pin <= 31) : pin >= 1 && pin <= 6;
        int32_t level = -1;
        board_set_pin(pin, PIN_PULLED_UP);
        if (pin % 2)
            assert_null(board_pwm(pin, 50));
        assert_int_equal(board_analog(pin, &level) == NULL, can);
        assert_int_equal(level, can ? model.analog[pin] : -1);
        assert_int_equal(model_running_timers(), 1 + (!can && pin % 2));
        assert_false(model_sensor_is_on());
        board_end_wave(pin);
    }
    int32_t level = -1;
    model.analog[2] = -3;
    assert_null(board_analog(2, &level));
    assert_int_equal(level, 0);
}

TEST(the_temperature_is_the_nearest_degree)
{
    static const int cases[][2] = {{0, 0},   {1, 0},   {2, 1},     {85, 21},    {87, 22},  {-1, 0},
                                   {-3, -1}, {-5, -1}, {-43, -11}, {-160, -40}, {420, 105}};
    start();
    for (unsigned i = 0; i < COUNT(cases); i++) {
        int32_t celsius = 999;
        model.quarter_degrees = cases[i][0];
        assert_null(board_temperature(&celsius));
        assert_int_equal(celsius, cases[i][1]);
        assert_false(model_sensor_is_on());
    }
}

TEST(noise_is_four_fresh_bytes)
{
    start();
    model.noise = "\x12\x34\x56\x78\x9A\xBC\xDE\xF0";
    assert_int_equal(board_noise(), 0x12345678);
    assert_int_equal(board_noise(), 0x9ABCDEF0);
    assert_false(model_sensor_is_on());
}

TEST(a_sensor_that_stops_answering_is_given_up)
{
    int32_t answer = 0;
    start();
    assert_null(board_analog(2, &answer));
    assert_null(board_temperature(&answer));
    model.is_stuck = true;
    answer = 7;
    uint64_t began = model.now;
    assert_string_equal((const char *)board_analog(2, &answer), "the ADC does not answer");
    assert_string_equal((const char *)board_temperature(&answer),
                        "the thermometer does not answer");
    assert_in_range(model.now - began, 4 * MS, 7 * MS);
    assert_int_equal(answer, 7);
    assert_int_equal(board_noise(), 0);
    assert_false(model_sensor_is_on());
}

TEST(only_an_emulator_lacks_anything)
{
    for (int emulated = 0; emulated <= 1; emulated++) {
        start();
        model.is_emulated = emulated;
        model.is_stuck = true;
        for (enum gadget gadget = GADGET_DISPLAY; gadget <= GADGET_THERMOMETER; gadget++)
            assert_int_equal(board_has(gadget), !emulated || gadget == GADGET_DISPLAY);
        assert_int_equal(REG(0x40006304) | REG(0x40007304) | REG(0x4000C304), 0);
    }
}

RUN_TESTS(cmocka_unit_test(each_pixel_lights_alone_at_each_brightness),
          cmocka_unit_test(a_pixel_does_not_depend_on_the_others_and_the_tick_keeps_time),
          cmocka_unit_test(a_late_interrupt_costs_no_more_than_its_delay),
          cmocka_unit_test(the_led_is_the_top_left_pixel),
          cmocka_unit_test(the_leds_usual_signal_is_no_part_of_a_picture),
          cmocka_unit_test(going_dark_at_any_moment_leaves_the_pins_as_after_a_reset),
          cmocka_unit_test(a_dark_display_leaves_its_columns_to_others),
          cmocka_unit_test(any_pin_has_any_tone_and_any_duty),
          cmocka_unit_test(repeating_a_request_moves_no_edge),
          cmocka_unit_test(a_tone_changes_with_no_gap_and_no_spike),
          cmocka_unit_test(every_pulse_is_whole_while_duties_change_and_pins_come_and_go),
          cmocka_unit_test(all_waves_run_beside_the_display_and_one_more_changes_nothing),
          cmocka_unit_test(each_analog_pin_is_read_as_a_plain_input),
          cmocka_unit_test(the_temperature_is_the_nearest_degree),
          cmocka_unit_test(noise_is_four_fresh_bytes),
          cmocka_unit_test(a_sensor_that_stops_answering_is_given_up),
          cmocka_unit_test(only_an_emulator_lacks_anything))
