/* The store in a folder. dosfstools and mtools make the volumes, and judge what it writes. */
#include "kernel/parts.h"
#include "kernel/store/programs.h"
#include "tests/support/fake_disk.h"
#include "tests/support/unit.h"

#include <sys/mman.h>
#include <unistd.h>

enum { KIB = 1024, LARGEST_DISK = 36 * KIB * KIB };

static const struct format {
    const char *options;
    unsigned kib;
} formats[] = {
    {"-F 12 -s 1", 1000},
    {"-F 16 -s 1 -f 1", 4 * KIB},
    {"-F 32 -s 1", 35 * KIB},
    {"-F 16 -S 4096 -s 1", 20 * KIB},
};

static char said[4096], printed[32 * KIB];
static int disk = -1;

static struct sink *listener(void)
{
    static struct sink sink;
    memset(said, 0, sizeof said);
    sink = (struct sink){(uint8_t *)said, (uint8_t *)said + sizeof said - 1, NULL};
    return &sink;
}

/* The command has the disk as $D, and as the drive A of mtools. Returns whether it succeeded. */
static PRINTF(1) bool shell(const char *format, ...)
{
    char command[1024];
    int length = snprintf(command, sizeof command,
                          "PATH=$PATH:/usr/sbin; export LC_ALL=C.UTF-8 D=/dev/fd/%d; exec 2>&1; "
                          "m() { tool=m$1; shift; $tool -i $D \"$@\"; }; "
                          "put() { printf %%s \"$2\" | m copy -o - \"::programs/$1\"; }; ",
                          disk);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command + length, sizeof command - (size_t)length, format, arguments);
    va_end(arguments);
    FILE *output = popen(command, "r"); /* NOLINT(cert-env33-c): the tools are the judges */
    printed[fread(printed, 1, sizeof printed - 1, output)] = '\0';
    return pclose(output) == 0;
}

static void assert_succeeded(bool succeeded)
{
    if (!succeeded)
        fail_msg("%s", printed);
}

#define SHELL(...) assert_succeeded(shell(__VA_ARGS__))

static void assert_said(const char *text)
{
    if (!strstr(said, text))
        fail_msg("no '%s' in:\n%s", text, said);
}

static void boot(void)
{
    fake_disk.pulled = false;
    fake_disk.power_left = 0;
    store_mount();
    lasting_open(listener());
}

static void make_volume(const struct format *format)
{
    if (disk < 0) {
        disk = memfd_create("disk", 0);
        fake_disk.bytes = mmap(NULL, LARGEST_DISK, PROT_READ | PROT_WRITE, MAP_SHARED, disk, 0);
    }
    fake_disk.size = (size_t)format->kib * KIB;
    fake_disk.read_only = false;
    assert_int_equal(ftruncate(disk, 0) + ftruncate(disk, (off_t)fake_disk.size), 0);
    SHELL("mkfs.fat -n STICK %s $D", format->options);
}

static void start_with(const char *commands)
{
    make_volume(&formats[0]);
    SHELL("set -e; m md ::programs; %s", commands);
    boot();
}

static enum status save(const char *name, const char *text)
{
    memcpy(store_free_memory().start, text, strlen(text));
    return programs_save(name, (unsigned)strlen(text), listener());
}

/* A text that is different in each of its sectors. */
static const char *long_text(char letter, unsigned size)
{
    static char texts[2][600 * KIB];
    char *text = texts[letter % 2];
    for (unsigned i = 0; i < size; i++)
        text[i] = (char)(i % 3 == 0 ? letter : (char)('0' + i / 512 % 64));
    text[size] = '\0';
    return text;
}

/* NULL stands for no file. */
static bool is_listed_as(const char *name, const char *text)
{
    struct file file;
    if (programs_find(name, &file, listener()) == ORIGIN_NONE)
        return !text;
    return text && file.size == strlen(text) && memcmp(file.bytes, text, file.size) == 0;
}

static bool mtools_reads(const char *name, const char *text)
{
    return shell("m type '::programs/%s'", name) ? text && strcmp(printed, text) == 0 : !text;
}

static void assert_clean(void)
{
    SHELL("fsck.fat -n $D");
    assert_null(strstr(printed, "Orphan"));
}

static const char *listing(void)
{
    programs_list(listener());
    return said;
}

TEST(other_systems_read_what_is_saved_in_each_format)
{
    static const char *const names[] = {
        "a.8",
        "UPPER.3C",
        "exactly-13.3c",
        "größe→ж.stape",
        "no-extension",
        "a+b,c;d=e.8",
        "the-longest-name-there-can-be-has-sixty-three-bytes-in-it.tapes"};
    for (const struct format *format = formats; format < formats + COUNT(formats); format++) {
        make_volume(format);
        boot();
        assert_string_equal(said, "");
        for (unsigned round = 0; round < 2; round++) {
            for (unsigned i = 0; i < COUNT(names); i++) {
                const char *text = long_text('a', (round ? 6 - i : i) * 1024);
                assert_int_equal(save(names[i], text), STATUS_OK);
                assert_true(is_listed_as(names[i], text) && mtools_reads(names[i], text));
            }
            assert_clean();
        }
        SHELL("m dir ::programs/a.8 | grep '2026-03-14  15:09'");
        for (unsigned i = 1; i < COUNT(names); i++)
            assert_int_equal(programs_remove(names[i], listener()), STATUS_OK);
        assert_clean();
        boot();
        assert_string_equal(listing(), "  6144  stored    a.8\n");
    }
}

TEST(a_folder_grows_and_a_file_crosses_windows_of_the_table)
{
    make_volume(&formats[2]);
    SHELL("head -c 900000 /dev/zero | m copy - ::filler");
    boot();
    char name[32];
    for (unsigned i = 0; i < 40; i++) {
        snprintf(name, sizeof name, "program-number-%u.3c", i);
        assert_int_equal(save(name, name), STATUS_OK);
    }
    assert_int_equal(save("large.3c", long_text('a', 400 * KIB)), STATUS_OK);
    assert_int_equal(save("\U0001F600.3c", "smile"), STATUS_OK);
    assert_clean();
    boot();
    assert_true(is_listed_as("large.3c", long_text('a', 400 * KIB)) && is_listed_as(name, name));
    assert_true(is_listed_as("\U0001F600.3c", "smile") && mtools_reads(name, name));
    assert_non_null(memmem(fake_disk.bytes, fake_disk.size, "\x3D\xD8\x00\xDE.\0", 6));
}

TEST(dropped_files_are_listed_and_litter_is_not)
{
    start_with(
        "put a.3c 1; put B.8 22; put 'My Prog.3c' 333; put -x.8 4444; put ._a.3c x;"
        "put .DS_Store x; put Thumbs.db x; put desktop.ini x; put hidden.8 x; put empty.8 '';"
        "m attrib +h ::programs/hidden.8; m md ::programs/sub.8; put gone.3c x;"
        "m del ::programs/gone.3c");
    assert_string_equal(said, "");
    assert_string_equal(listing(),
                        "     2  stored    B.8\n     3  stored    My_Prog.3c\n"
                        "     4  stored    _x.8\n     1  stored    a.3c\n"
                        "     0  stored    empty.8\n");
    assert_int_equal(save("My_Prog.3c", "new"), STATUS_OK);
    assert_true(mtools_reads("My Prog.3c", "new") && mtools_reads("My_Prog.3c", NULL));
    assert_clean();
}

TEST(a_file_that_cannot_be_listed_is_named_and_kept)
{
    start_with(
        "put 'a b.8' 1; put a_b.8 2; put $(printf %070d 0) 3;"
        "head -c 600000 /dev/zero | m copy - ::programs/huge.8");
    assert_said("a_b.8: warning: not listed, since another file is listed by that name\n");
    assert_said("000: warning: not listed, since its name is too long\n");
    assert_said("huge.8: warning: not listed, since there is too little memory for it\n");
    assert_int_equal(save("huge.8", "+"), STATUS_USAGE);
    assert_said("too large to be listed");
    assert_int_equal(save("more.8", long_text('a', 599 * KIB)), STATUS_NO_MEMORY);
    assert_said("have at most 524288 bytes in all");
}

TEST(names_that_cannot_be_are_refused_with_the_cause)
{
    static const struct {
        const char *name, *answer;
    } cases[] = {
        {"A.8", "A.8: error: FAT ignores letter case, and the stick has a.8\n"},
        {"ŻÓŁĆ-ΩД.8", "and the stick has żółć-ωд.8\n"},
        {"LONG-N~1.3C", "that is FAT's short name for long-name.3c"},
        {"sub.8", "a folder or a hidden file"},
        {"a*.8", "FAT forbids \" * / : < > ? \\ | in a name"},
        {"a.:3c", "FAT forbids \""},
        {"../a.8", "FAT forbids \""},
        {"a.", "a dot at the end"},
        {"aux.8", "Windows takes that name for a device"},
        {"Com1", "for a device"},
        {"._a.8", "would be hidden"},
        {"thumbs.DB", "would be hidden"},
        {"caf\xE9.8", "must be UTF-8"},
    };
    start_with("put a.8 old; put żółć-ωд.8 old; put long-name.3c old; m md ::programs/sub.8");
    for (unsigned i = 0; i < COUNT(cases); i++) {
        assert_int_equal(save(cases[i].name, "new"), STATUS_USAGE);
        assert_said(cases[i].answer);
    }
    assert_true(mtools_reads("a.8", "old") && mtools_reads("long-name.3c", "old"));
    assert_int_equal(save("auxiliary.8", "") + save("com.8", ""), STATUS_OK);
}

TEST(a_full_stick_keeps_the_old_file)
{
    start_with(
        "put a.8 old; for i in 1 2 3 4 5 6 7 8 9 10 11 12 13; do put $i.8 ''; done;"
        "free=$(m dir :: | sed -n 's/ //g; s/bytesfree//p');"
        "head -c $((free - 512)) /dev/zero | m copy - ::filler");
    struct store_usage usage = store_usage();
    assert_int_equal(usage.capacity - usage.used, 512);
    assert_int_equal(save("a.8", long_text('a', 513)), STATUS_NO_MEMORY);
    assert_string_equal(said, "a.8: error: the stick is full; nothing was changed\n");
    /* The text would fit, but the folder would have to grow too. */
    assert_int_equal(save("b.8", "new"), STATUS_NO_MEMORY);
    assert_true(is_listed_as("a.8", "old") && mtools_reads("a.8", "old"));
    assert_clean();
    assert_int_equal(save("a.8", long_text('a', 512)), STATUS_OK);
}

TEST(what_cannot_be_written_says_why)
{
    start_with("put a.8 old; put locked.8 old; m attrib +r ::programs/locked.8");
    assert_int_equal(save("locked.8", "new"), STATUS_DEVICE);
    assert_said("the file is marked read-only; nothing was changed");

    fake_disk.read_only = true;
    boot();
    assert_said("The stick is read-only");
    assert_int_equal(programs_remove("a.8", listener()), STATUS_DEVICE);
    assert_said("a.8: error: the stick is read-only; nothing was changed");

    make_volume(&formats[0]);
    SHELL("echo | m copy - ::programs");
    boot();
    assert_int_equal(save("a.8", "new"), STATUS_DEVICE);
    assert_said("'programs' on the stick is not a folder");

    memset(fake_disk.bytes, 0, 512);
    boot();
    assert_said("not started from a FAT disk");
    assert_true(save("a.8", "new") == STATUS_OK && !store_is_lasting());
}

TEST(a_stick_can_be_pulled_changed_and_put_back)
{
    start_with("put a.8 old");
    fake_disk.pulled = true;
    store_refresh(listener());
    assert_true(is_listed_as("a.8", "old"));
    assert_int_equal(save("a.8", "new"), STATUS_DEVICE);
    assert_said("the stick has failed, or was pulled out");

    SHELL("put a.8 changed; put b.8 dropped");
    fake_disk.pulled = false;
    assert_int_equal(save("c.8", "saved"), STATUS_OK);
    store_refresh(listener());
    assert_true(is_listed_as("a.8", "changed") && is_listed_as("b.8", "dropped"));
    assert_true(is_listed_as("c.8", "saved"));
}

TEST(autorun_lasts_in_a_file_of_its_own)
{
    start_with("put a.8 +");
    assert_int_equal(programs_set_autorun("a.8", listener()), STATUS_OK);
    boot();
    assert_string_equal(programs_autorun(), "a.8");
    assert_string_equal(listing(), "     1  stored    a.8\n");
    assert_true(mtools_reads(".tapedeck-autorun-1", "a.8"));
}

static unsigned reports;

static void count_report(void)
{
    reports++;
}

TEST(a_long_save_reports_progress)
{
    start_with("true");
    lasting_report_to(count_report);
    assert_int_equal(save("a.8", long_text('a', 100 * KIB)), STATUS_OK);
    assert_true(reports >= 4);
}

static void assert_whole(const char *name, const char *before, const char *after,
                         bool must_be_after)
{
    boot();
    assert_string_equal(said, "");
    const char *text = is_listed_as(name, after) || must_be_after ? after : before;
    assert_true(is_listed_as(name, text) && mtools_reads(name, text));
}

/* NULL is no file. After each cut, the next save must work, and spoil nothing. */
static void cut_everywhere(const struct format *format, const char *before, const char *after)
{
    static const char name[] = "a-name-of-several-slots.3c";
    enum { TOUCHED = 700 * KIB };
    static uint8_t original[TOUCHED];
    make_volume(format);
    boot();
    if (before) {
        assert_int_equal(save("other.8", "other") + save(name, before), STATUS_OK);
    }
    memcpy(original, fake_disk.bytes, TOUCHED);

    for (unsigned power = 2, cut = true; cut; power++) {
        memcpy(fake_disk.bytes, original, TOUCHED);
        boot();
        fake_disk.power_left = power / 2;
        fake_disk.undone = power % 2 ? ~1ULL : random_bits();
        enum status status = after ? save(name, after) : programs_remove(name, listener());
        cut = fake_disk.pulled;
        assert_true(cut || (status == STATUS_OK && power > 6));
        assert_whole(name, before, after, status == STATUS_OK);

        assert_int_equal(save("next.8", "next"), STATUS_OK);
        assert_whole(name, before, after, false);
        assert_true(is_listed_as("next.8", "next"));
        assert_true(is_listed_as("other.8", before ? "other" : NULL));
    }
}

TEST(a_power_cut_leaves_the_old_text_or_the_new)
{
    const char *before = long_text('a', 1500);
    const char *after = long_text('b', 1200);
    for (const struct format *format = formats; format < formats + 3; format++) {
        cut_everywhere(format, NULL, after);
        cut_everywhere(format, before, after);
        cut_everywhere(format, before, NULL);
    }
}

RUN_TESTS(cmocka_unit_test(other_systems_read_what_is_saved_in_each_format),
          cmocka_unit_test(a_folder_grows_and_a_file_crosses_windows_of_the_table),
          cmocka_unit_test(dropped_files_are_listed_and_litter_is_not),
          cmocka_unit_test(a_file_that_cannot_be_listed_is_named_and_kept),
          cmocka_unit_test(names_that_cannot_be_are_refused_with_the_cause),
          cmocka_unit_test(a_full_stick_keeps_the_old_file),
          cmocka_unit_test(what_cannot_be_written_says_why),
          cmocka_unit_test(a_stick_can_be_pulled_changed_and_put_back),
          cmocka_unit_test(autorun_lasts_in_a_file_of_its_own),
          cmocka_unit_test(a_long_save_reports_progress),
          cmocka_unit_test(a_power_cut_leaves_the_old_text_or_the_new))
