/* The kernel with a stand-in for every part. */
#include "tests/support/link_host.h"

TEST(each_command_names_its_part)
{
    static const struct session sessions[] = {
        {"debug spin.8\r", "error: debug needs the part 'debugger'"},
        {"edit a.8\r", "error: edit needs the part 'editor'"},
        {"recv\r", "error: recv needs the part 'ymodem'"},
        {"autorun\r", "error: autorun needs the part 'flash'"},
        {"help 3c\r", "needs the part 'help'"},
        {"help\r", "paste NAME"},
        {"paste a.8\r+\004ls\r", "will not last"},
    };
    check_sessions(sessions, COUNT(sessions), true);
}

TEST(a_frame_is_refused_and_not_taken_for_a_command)
{
    start_afresh(false);
    send_request(REQUEST_HELLO, 0, "\rmem\r");
    assert_string_equal(replies(), "m");
    assert_null(memmem(fake_output, fake_output_length, "pool", 4));
}

RUN_TESTS(cmocka_unit_test(each_command_names_its_part),
          cmocka_unit_test(a_frame_is_refused_and_not_taken_for_a_command))
