/* What the kernel does about faults on the line that QEMU cannot make. */
#include "kernel/store/programs.h"
#include "tests/support/session.h"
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
    assert_said(message);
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
    fake_pause(120000);
    check_outcome("no good data", "good");
}

static void send_file(const char *first_block, size_t length, const char *block, const char *next)
{
    fake_type("recv\r");
    send_packet(0, first_block, length, 0);
    send_packet(1, block, strlen(block), 0);
    if (next)
        send_packet(2, next, strlen(next), 0);
    send_end_of_file();
    send_packet(0, "", 0, 0);
}

TEST(a_file_without_a_size_loses_its_padding)
{
    send_file("a.8", 3, "n\x1Aw", NULL);
    check_outcome("no size came for 1", "n\x1Aw");
}

TEST(padding_inside_a_file_without_a_size_is_refused)
{
    send_file("a.8", 3, "from a", "pipe");
    check_outcome("a.8: error: no size came, and 0x1A inside", "good");
}

TEST(more_than_was_announced_is_refused)
{
    send_file("a.8\0000 0", 7, "new", NULL);
    check_outcome("a.8: error: more came than the size announced", "good");
}

TEST(a_size_that_was_cut_short_is_not_believed)
{
    char cut[128];
    memset(cut, '/', sizeof cut);
    static const char tail[] = {'a', '.', '8', '\0', '1'};
    memcpy(cut + sizeof cut - sizeof tail, tail, sizeof tail);
    send_file(cut, sizeof cut, "twelve bytes", NULL);
    check_outcome("files stored: 1", "twelve bytes");
}

TEST(a_path_that_was_cut_short_is_refused)
{
    char cut[128];
    memset(cut, '/', sizeof cut);
    memcpy(cut + sizeof cut - 3, (const char[]){'a', '.', '8'}, 3);
    send_file(cut, sizeof cut, "new", NULL);
    check_outcome("the sender cut the path short", "good");
}

TEST(a_size_beyond_32_bits_does_not_wrap)
{
    send_file("a.8\0004294967299", 14, "new", NULL);
    check_outcome("a.8: error: the store is full", "good");
}

TEST(xmodem_is_named_as_the_mistake)
{
    fake_type("recv\r");
    send_packet(1, "new", 3, 0);
    check_outcome("use YMODEM, not XMODEM", "good");
}

TEST(a_paste_obeys_or_drops_keys)
{
    fake_type(
        "paste a.8\r\033[200~one\r\033[201~junk\025\025two\033[A\033[[A\001 x y "
        "\027❤️\177\004");
    check_outcome("a.8: note: 3 control keys were left out", "one\ntwo x ");
}

TEST(a_paste_into_an_echo_is_dropped)
{
    fake_type("paste a.8\r\nPaste\r\n\r\n^@^@");
    check_outcome("the host echoes", "good");
}

/* The program takes a line, and ends. */
static void start_a_run(const char *script)
{
    fake_type("paste line.3c\r_q\004");
    fake_pause(100);
    fake_type("run line.3c\r\n");
    fake_type(script);
    fake_pause(500);
}

TEST(output_that_comes_back_during_a_run_is_not_obeyed)
{
    start_a_run("");
    fake_type("its input\r\n\r\nrm a.8\r\n\r\nrm a.8\r\n");
    fake_pause(500);
    fake_type("mem\r");
    check_outcome("the host echoed some output", "good");
    assert_said("pool: ");
}

TEST(other_type_ahead_is_obeyed)
{
    start_a_run("");
    fake_type("its input\r\npaste a.8\r\nnew\004");
    check_outcome("stored 3 bytes", "new");
}

TEST(a_script_may_have_blank_lines)
{
    start_a_run("its input\r\n\r\n\r\npaste a.8\r\nnew\004");
    check_outcome("stored 3 bytes", "new");
}

TEST(ctrl_c_ends_a_transfer_once_the_sender_proves_silent)
{
    fake_type("recv\r");
    send_packet(0, header, sizeof header, 0);
    fake_type("\003");
    fake_pause(2500);
    fake_type("mem\r");
    check_outcome("error: cancelled", "good");
    assert_said("pool: ");
}

#define WITH_A_FILE(test) cmocka_unit_test_setup(test, store_a_good_file)

RUN_TESTS(WITH_A_FILE(a_paste_with_an_overrun_is_refused),
          WITH_A_FILE(a_command_with_an_overrun_is_not_obeyed),
          WITH_A_FILE(a_damaged_or_repeated_packet_does_no_harm),
          WITH_A_FILE(a_transfer_that_ends_early_is_refused),
          WITH_A_FILE(a_skipped_packet_ends_the_transfer),
          WITH_A_FILE(a_sender_that_vanishes_is_given_up_on),
          WITH_A_FILE(a_file_without_a_size_loses_its_padding),
          WITH_A_FILE(padding_inside_a_file_without_a_size_is_refused),
          WITH_A_FILE(more_than_was_announced_is_refused),
          WITH_A_FILE(a_size_that_was_cut_short_is_not_believed),
          WITH_A_FILE(a_path_that_was_cut_short_is_refused),
          WITH_A_FILE(a_size_beyond_32_bits_does_not_wrap),
          WITH_A_FILE(xmodem_is_named_as_the_mistake), WITH_A_FILE(a_paste_obeys_or_drops_keys),
          WITH_A_FILE(a_paste_into_an_echo_is_dropped),
          WITH_A_FILE(output_that_comes_back_during_a_run_is_not_obeyed),
          WITH_A_FILE(other_type_ahead_is_obeyed), WITH_A_FILE(a_script_may_have_blank_lines),
          WITH_A_FILE(ctrl_c_ends_a_transfer_once_the_sender_proves_silent))
