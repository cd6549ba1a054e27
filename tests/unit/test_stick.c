/* Which stick is written to, and what other computers do to it meanwhile. */
#include "tests/support/stick_rig.h"

#include <sys/wait.h>

static struct fake_disk *const other = fake_disks + 1;

static void copy_stick(void)
{
    memcpy(other->bytes, stick->bytes, stick->size);
}

static void assert_save_refused(const char *cause)
{
    unsigned writes = stick->writes + other->writes;
    assert_int_equal(save("a.8", "new"), STATUS_DEVICE);
    assert_said(cause);
    assert_int_equal(programs_remove("a.8", listener()), STATUS_DEVICE);
    assert_said(cause);
    assert_int_equal(stick->writes + other->writes, writes);
}

static void assert_save_works(void)
{
    assert_int_equal(save("a.8", "new"), STATUS_OK);
    assert_true(mtools_reads("a.8", "new"));
}

TEST(it_can_be_pulled_changed_and_put_back)
{
    start_with("put a.8 old");
    fake_disk_pull(stick);
    store_refresh(listener());
    assert_string_equal(said, "warning: the stick has failed, or was pulled out\n");
    store_refresh(listener());
    assert_string_equal(said, "");
    assert_true(is_listed_as("a.8", "old"));
    assert_save_refused("the stick has failed, or was pulled out");
    assert_int_equal(store_compare("a.8"), MATCH_MISSING);

    SHELL("put a.8 changed; put b.8 dropped; m label ::RENAMED");
    stick->plugged = true;
    assert_int_equal(save("c.8", "saved"), STATUS_OK);
    store_refresh(listener());
    assert_true(is_listed_as("a.8", "changed") && is_listed_as("b.8", "dropped"));
    assert_true(is_listed_as("c.8", "saved"));
}

TEST(a_copy_of_it_is_not_written_to_or_listed)
{
    for (const struct format *format = formats; format < formats + COUNT(formats); format++) {
        make_volume(format);
        SHELL("m md ::programs; put a.8 old");
        /* The second time, the copy has the mark of an earlier boot. */
        for (unsigned round = 0; round < 2; round++) {
            copy_stick();
            SHELL("D=$E; put b.8 foreign");
            boot();
            other->plugged = true;
            fake_disk_pull(stick);
            store_refresh(listener());
            assert_said("warning: this does not look like the boot stick\n");
            assert_true(is_listed_as("b.8", NULL));
            assert_save_refused("this does not look like the boot stick");
            stick->plugged = true;
            assert_save_works();
            assert_int_equal(other->writes, 0);
        }
        assert_clean();
    }
}

TEST(a_copy_made_since_the_boot_leaves_it_in_doubt)
{
    start_with("put a.8 old");
    copy_stick();
    other->plugged = true;
    assert_save_works();
    fake_disk_pull(stick);
    stick->plugged = true;
    assert_save_refused("the boot stick and a copy are both plugged in");
    fake_disk_pull(other);
    assert_save_works();
}

TEST(what_partitioning_leaves_of_it_is_not_written_to)
{
    start_with("put a.8 old");
    fake_disk_pull(stick);
    static const uint8_t partition[] = {0, 0, 2, 0, 0x0C, 0, 0, 0, 1, 0, 0, 0, 0, 4};
    memcpy(stick->bytes + 446, partition, sizeof partition);
    stick->plugged = true;
    assert_save_refused("the stick has failed, or was pulled out");
}

TEST(it_is_known_after_other_computers_have_booted_from_it)
{
    start_with("put a.8 old");
    fake_disk_pull(stick);
    for (unsigned i = 0; i < 62; i++) {
        if (fork() == 0) {
            boot();
            _exit(0);
        }
        wait(NULL);
    }
    stick->plugged = true;
    assert_save_works();
    SHELL("m type ::.tapedeck-boots-1 | od -v -A n -t x8 -w8 | sort -u | wc -l | grep -x 64");
}

TEST(unmarked_it_is_trusted_until_it_is_pulled)
{
    start_with("put a.8 old; echo mine | m copy - ::.tapedeck-boots-1");
    assert_said("the stick is unmarked");
    assert_save_works();
    fake_disk_pull(stick);
    stick->plugged = true;
    assert_save_refused("the stick was pulled out unmarked");
    SHELL("m type ::.tapedeck-boots-1 | grep -x mine");
}

TEST(a_card_that_drops_the_mark_is_still_read)
{
    make_volume(&formats[0]);
    SHELL("m md ::programs; put a.8 old");
    for (unsigned has_the_file = 0; has_the_file < 2; has_the_file++) {
        stick->drops_writes = true;
        boot();
        assert_said("warning: the stick does not keep what is written");
        assert_true(is_listed_as("a.8", "old"));
        assert_save_refused("the stick does not keep what is written to it");
        stick->drops_writes = false;
        boot();
    }
}

TEST(if_it_comes_back_mounted_changes_wait_for_the_next_command)
{
    enum { MOUNTED_FLAG = 37 };
    start_with("put a.8 old");
    stick->bytes[MOUNTED_FLAG] = 1;
    for (unsigned by_link = 0; by_link < 2; by_link++) {
        fake_disk_pull(stick);
        stick->plugged = true;
        start_command(by_link ? NULL : listener());
        unsigned writes = stick->writes;
        assert_int_equal(programs_remove("a.8", listener()), STATUS_DEVICE);
        assert_said("the stick was not unmounted; repeat to risk it");
        store_refresh(listener());
        assert_false(store_admits("b.8", listener()));
        assert_said("b.8: error: the stick was not unmounted");
        assert_int_equal(stick->writes, writes);
        start_command(listener());
        assert_save_works();
    }
}

TEST(a_volume_that_was_not_unmounted_is_warned_of_and_left_alone)
{
    static const struct {
        const struct format *format;
        unsigned offset; /* in the boot sector, or else in the table */
        uint8_t bit;
    } flags[] = {{&formats[0], 37, 1},
                 {&formats[1], 37, 1},
                 {&formats[2], 65, 1},
                 {&formats[1], 512 + 3, 0x80},
                 {&formats[2], 32 * 512 + 7, 0x08}};
    for (unsigned i = 0; i < COUNT(flags); i++) {
        make_volume(flags[i].format);
        stick->bytes[flags[i].offset] ^= flags[i].bit;
        boot();
        assert_said("warning: the stick was not unmounted");
        assert_int_equal(stick->writes, 0);

        /* A save marks it too, and the flag is no part of what it is known by. */
        start_command(listener());
        assert_int_equal(save("a.8", "new"), STATUS_OK);
        for (unsigned is_set = 0; is_set < 2; is_set++) {
            fake_disk_pull(stick);
            stick->bytes[flags[i].offset] ^= flags[i].bit;
            stick->plugged = true;
            store_refresh(listener());
            assert_int_equal(strstr(said, "was not unmounted") != NULL, is_set);
            assert_true(is_listed_as("a.8", "new"));
        }
    }
}

TEST(a_file_that_has_changed_since_it_was_read_is_kept)
{
    start_with("put a.8 old; put gone.8 old");
    assert_int_equal(store_compare("a.8"), MATCH_SAME);
    /* In place, so that its entry shows nothing. */
    memcpy(memmem(stick->bytes, stick->size, "old", 3), "odd", 3);
    assert_int_equal(store_compare("a.8"), MATCH_DIFFERENT);
    assert_save_refused("it has changed on the stick since it was read");
    store_refresh(listener());
    assert_true(is_listed_as("a.8", "odd"));
    assert_save_works();

    SHELL("put b.8 dropped; m del ::programs/gone.8");
    assert_int_equal(store_compare("b.8"), MATCH_DIFFERENT);
    assert_int_equal(save("b.8", "new"), STATUS_USAGE);
    assert_int_equal(store_compare("gone.8"), MATCH_MISSING);
    assert_int_equal(save("gone.8", "back"), STATUS_OK);
    assert_true(mtools_reads("b.8", "dropped") && mtools_reads("gone.8", "back"));

    SHELL("m del ::programs/gone.8; put GONE.8 back");
    assert_int_equal(store_compare("gone.8"), MATCH_DIFFERENT);
}

TEST(a_change_anywhere_in_a_long_file_is_seen)
{
    make_volume(&(struct format){"-F 12 -s 32", 2 * KIB});
    SHELL("m md ::programs; seq 10000 19999 | m copy - ::programs/a.8");
    boot();
    uint8_t *text = memmem(stick->bytes, stick->size, "10000\n", 6);
    for (unsigned at = 999; at < 60000; at += 1000) {
        assert_int_equal(store_compare("a.8"), MATCH_SAME);
        text[at] ^= 1;
        assert_int_equal(store_compare("a.8"), MATCH_DIFFERENT);
        text[at] ^= 1;
    }
}

RUN_TESTS(cmocka_unit_test(it_can_be_pulled_changed_and_put_back),
          cmocka_unit_test(a_copy_of_it_is_not_written_to_or_listed),
          cmocka_unit_test(a_copy_made_since_the_boot_leaves_it_in_doubt),
          cmocka_unit_test(what_partitioning_leaves_of_it_is_not_written_to),
          cmocka_unit_test(it_is_known_after_other_computers_have_booted_from_it),
          cmocka_unit_test(unmarked_it_is_trusted_until_it_is_pulled),
          cmocka_unit_test(a_card_that_drops_the_mark_is_still_read),
          cmocka_unit_test(if_it_comes_back_mounted_changes_wait_for_the_next_command),
          cmocka_unit_test(a_volume_that_was_not_unmounted_is_warned_of_and_left_alone),
          cmocka_unit_test(a_file_that_has_changed_since_it_was_read_is_kept),
          cmocka_unit_test(a_change_anywhere_in_a_long_file_is_seen))
