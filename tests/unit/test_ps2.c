/* The PS/2 keyboard's start, against controllers that QEMU does not have. */
#include "boards/pc/pc.h"
#include "tests/support/unit.h"

enum { DATA = 0x60, STATUS = 0x64, OUTPUT_FULL = 0x01, INPUT_FULL = 0x02, TIMED_OUT = 0x40 };
enum { ENABLE_SCANNING = 0xF4, ACKNOWLEDGE = 0xFA, RESEND = 0xFE, KEY_A = 0x1E };

static struct controller {
    bool absent, socket_empty;
    unsigned delay_ms; /* for each byte that it takes or gives */
    unsigned busy_until, output_at;
    uint8_t output, last_command;
    bool configured, socket_enabled;
} chip;
static unsigned now;
static char typed[8];

uint8_t port_read(uint16_t port)
{
    uint8_t output = now >= chip.output_at ? chip.output : 0;
    if (chip.absent)
        return 0xFF;
    if (port == STATUS)
        return (uint8_t)((output ? OUTPUT_FULL : 0) | (now < chip.busy_until ? INPUT_FULL : 0) |
                         (output == RESEND ? TIMED_OUT : 0));
    chip.output = 0;
    return output;
}

void port_write(uint16_t port, uint8_t value)
{
    assert_true(now >= chip.busy_until);
    chip.busy_until = now + chip.delay_ms;
    if (port == DATA && chip.last_command == 0x60) {
        chip.configured = true;
    } else if (port == DATA && value == ENABLE_SCANNING && chip.configured && chip.socket_enabled) {
        chip.output = chip.socket_empty ? RESEND : ACKNOWLEDGE;
        chip.output_at = now + chip.delay_ms;
    }
    chip.last_command = port == STATUS ? value : 0;
    chip.socket_enabled |= chip.last_command == 0xAE;
}

/* Each tick polls the keyboard. */
unsigned board_milliseconds(void)
{
    keyboard_interrupt();
    return now++;
}

unsigned kernel_input_room(void)
{
    return (unsigned)(sizeof typed - 1 - strlen(typed));
}

void kernel_input(uint8_t byte)
{
    typed[strlen(typed)] = (char)byte;
}

void kernel_input_lost(void)
{
    fail();
}

static enum keyboard_state start(struct controller controller)
{
    chip = controller;
    now = 0;
    memset(typed, 0, sizeof typed);
    return keyboard_start();
}

static void assert_a_key_arrives(void)
{
    chip.output = KEY_A;
    keyboard_interrupt();
    assert_string_equal(typed, "a");
}

TEST(a_slow_controller_is_waited_for_and_its_old_byte_dropped)
{
    assert_int_equal(start((struct controller){.delay_ms = 450, .output = KEY_A}), KEYBOARD_READY);
    assert_a_key_arrives();
}

TEST(an_empty_socket_is_reported_and_can_be_filled_later)
{
    assert_int_equal(start((struct controller){.delay_ms = 2, .socket_empty = true}),
                     KEYBOARD_SILENT);
    assert_a_key_arrives();
}

TEST(a_missing_or_stuck_controller_does_not_hang_the_boot)
{
    assert_int_equal(start((struct controller){.absent = true}), KEYBOARD_NO_CONTROLLER);
    assert_int_equal(now, 1);
    assert_int_equal(start((struct controller){.busy_until = UINT32_MAX}), KEYBOARD_NO_CONTROLLER);
}

RUN_TESTS(cmocka_unit_test(a_slow_controller_is_waited_for_and_its_old_byte_dropped),
          cmocka_unit_test(an_empty_socket_is_reported_and_can_be_filled_later),
          cmocka_unit_test(a_missing_or_stuck_controller_does_not_hang_the_boot))
