/* Sticks for the store in a folder. dosfstools and mtools make them, and judge what it writes. */
#pragma once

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

static char said[8 * KIB], printed[32 * KIB];
static int descriptors[FAKE_DISKS];
/* The one that is booted from, and that the shell's commands mean. */
static struct fake_disk *const stick = fake_disks;

static inline struct sink *listener(void)
{
    static struct sink sink;
    memset(said, 0, sizeof said);
    sink = (struct sink){(uint8_t *)said, (uint8_t *)said + sizeof said - 1, NULL};
    return &sink;
}

/* The command has the stick as $D, which `m` gives to mtools, and another as $E. */
static inline PRINTF(1) bool shell(const char *format, ...)
{
    char command[1024];
    int length = snprintf(
        command, sizeof command,
        "PATH=$PATH:/usr/sbin; export LC_ALL=C.UTF-8 D=/dev/fd/%d E=/dev/fd/%d; exec 2>&1; "
        "m() { tool=m$1; shift; $tool -i $D \"$@\"; }; "
        "put() { printf %%s \"$2\" | m copy -o - \"::programs/$1\"; }; ",
        descriptors[0], descriptors[1]);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command + length, sizeof command - (size_t)length, format, arguments);
    va_end(arguments);
    FILE *output = popen(command, "r"); /* NOLINT(cert-env33-c): the tools are the judges */
    printed[fread(printed, 1, sizeof printed - 1, output)] = '\0';
    return pclose(output) == 0;
}

static inline void assert_succeeded(bool succeeded)
{
    if (!succeeded)
        fail_msg("%s", printed);
}

#define SHELL(...) assert_succeeded(shell(__VA_ARGS__))

static inline void assert_said(const char *text)
{
    if (!strstr(said, text))
        fail_msg("no '%s' in:\n%s", text, said);
}

static inline void boot(void)
{
    stick->power_left = 0;
    fake_disk_boot_from(stick);
    store_mount();
    lasting_open(listener());
}

/* As the shell starts a command. The link looks in silence, so its `notes` are NULL. */
static inline void start_command(struct sink *notes)
{
    store_mark_notes(NOTES_READ);
    store_refresh(notes);
}

static inline void make_volume(const struct format *format)
{
    for (unsigned i = 0; i < FAKE_DISKS; i++) {
        uint8_t *bytes = fake_disks[i].bytes;
        if (!bytes) {
            descriptors[i] = memfd_create("disk", 0);
            bytes = mmap(NULL, LARGEST_DISK, PROT_READ | PROT_WRITE, MAP_SHARED, descriptors[i], 0);
        }
        fake_disks[i] = (struct fake_disk){.bytes = bytes, .size = (size_t)format->kib * KIB};
        assert_int_equal(ftruncate(descriptors[i], 0), 0);
        assert_int_equal(ftruncate(descriptors[i], (off_t)fake_disks[i].size), 0);
    }
    SHELL("mkfs.fat -n STICK %s $D", format->options);
}

static inline void start_with(const char *commands)
{
    make_volume(&formats[0]);
    SHELL("set -e; m md ::programs; %s", commands);
    boot();
}

static inline enum status save(const char *name, const char *text)
{
    memcpy(store_free_memory().start, text, strlen(text));
    return programs_save(name, (unsigned)strlen(text), listener());
}

/* A text that is different in each of its sectors. */
static inline const char *long_text(char letter, unsigned size)
{
    static char texts[2][600 * KIB];
    char *text = texts[letter % 2];
    for (unsigned i = 0; i < size; i++)
        text[i] = (char)(i % 3 == 0 ? letter : (char)('0' + i / 512 % 64));
    text[size] = '\0';
    return text;
}

/* NULL stands for no file. */
static inline bool is_listed_as(const char *name, const char *text)
{
    struct file file;
    if (programs_find(name, &file, listener()) == ORIGIN_NONE)
        return !text;
    return text && file.size == strlen(text) && memcmp(file.bytes, text, file.size) == 0;
}

static inline bool mtools_reads(const char *name, const char *text)
{
    return shell("m type '::programs/%s'", name) ? text && strcmp(printed, text) == 0 : !text;
}

static inline void assert_clean(void)
{
    SHELL("fsck.fat -n $D");
    assert_null(strstr(printed, "Orphan"));
}

static inline const char *listing(void)
{
    programs_list(listener());
    return said;
}
