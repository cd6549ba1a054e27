/* What the kernel does about faults on the line that QEMU cannot make. */
#include "kernel/store/programs.h"
#include "tests/support/unit.h"
#include "tests/support/ymodem_sender.h"

static const char header[] = "a.8\0005";

static int store_a_good_file(void **state)
{
    (void)state;
    store_mount();
    fake_board_reset();
    fake_type("paste a.8\rgood\004");
    fake_pause(100);
    return 0;
}

static void check_outcome(const char *message, const char *contents)
{
    struct file file;
    struct sink nowhere = {0};
    fake_board_run();
    if (!strstr(fake_output, message))
        fail_msg("no '%s' in:\n%s", message, fake_output);
    assert_int_equal(programs_find("a.8", &file, &nowhere), ORIGIN_STORE);
    assert_int_equal(file.size, strlen(contents));
    assert_memory_equal(file.bytes, contents, file.size);
}

TEST(a_paste_with_an_overrun_is_refused)
{
    fake_type("paste a.8\r");
    fake_pause(100);
    fake_type("first half");
    fake_overrun();
    fake_type("second half\004");
    check_outcome("a.8: error: input was lost", "good");
}

TEST(a_command_with_an_overrun_is_not_obeyed)
{
    fake_type("rm a.8");
    fake_pause(100);
    fake_overrun();
    fake_type("\r");
    check_outcome("input was lost", "good");
}

TEST(a_damaged_or_repeated_packet_does_no_harm)
{
    fake_type("recv\r");
    send_packet(0, header, sizeof header, 1);
    send_packet(0, header, sizeof header, 0);
    send_packet(0, header, sizeof header, 0);
    send_packet(1, "wrong", 5, 1);
    send_packet(1, "new\x1A\x1A", 5, 0);
    send_packet(1, "again", 5, 0);
    send_end_of_file();
    send_packet(0, "", 0, 0);
    check_outcome("files stored: 1", "new\x1A\x1A");
}

TEST(a_transfer_that_ends_early_is_refused)
{
    fake_type("recv\r");
    send_packet(0, header, sizeof header, 0);
    send_end_of_file();
    check_outcome("a.8: error: part of the file is missing", "good");
}

TEST(a_skipped_packet_ends_the_transfer)
{
    fake_type("recv\r");
    send_packet(0, header, sizeof header, 0);
    send_packet(2, "wrong", 5, 0);
    check_outcome("a.8: error: part of the file is missing", "good");
}

TEST(a_sender_that_vanishes_is_given_up_on)
{
    fake_type("recv\r");
    send_packet(0, header, sizeof header, 0);
    fake_type("\001\001\376half a packet");
    fake_pause(20000);
    check_outcome("no good data", "good");
}

TEST(a_file_without_a_size_is_refused_since_its_padding_is_unknown)
{
    fake_type("recv\r");
    send_packet(0, "a.8", 3, 0);
    check_outcome("no name and size", "good");
}

#define WITH_A_FILE(test) cmocka_unit_test_setup(test, store_a_good_file)

RUN_TESTS(WITH_A_FILE(a_paste_with_an_overrun_is_refused),
          WITH_A_FILE(a_command_with_an_overrun_is_not_obeyed),
          WITH_A_FILE(a_damaged_or_repeated_packet_does_no_harm),
          WITH_A_FILE(a_transfer_that_ends_early_is_refused),
          WITH_A_FILE(a_skipped_packet_ends_the_transfer),
          WITH_A_FILE(a_sender_that_vanishes_is_given_up_on),
          WITH_A_FILE(a_file_without_a_size_is_refused_since_its_padding_is_unknown))
