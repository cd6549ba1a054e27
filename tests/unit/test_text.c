/* The source decoder, UTF-8 input, formatted output and checksums. */
#include "interp/sink.h"
#include "interp/source.h"
#include "interp/unicode.h"
#include "kernel/crc.h"
#include "tests/support/unit.h"

#include <locale.h>
#include <wchar.h>

#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1

static char text[256];

static struct sink open_text(void)
{
    memset(text, 0, sizeof text);
    return (struct sink){.next = (uint8_t *)text, .end = (uint8_t *)text + sizeof text - 1};
}

/* The text as UTF-8, or the place and the problem. */
static const char *decoded(const uint8_t *bytes, size_t size)
{
    struct sink out = open_text();
    struct source source;
    const struct message *problem = source_open(&source, bytes, size);
    if (problem) {
        print(&out, "%u:%u ", source.at.line, source.at.column);
        print(&out, problem);
    }
    for (int32_t c; !problem && (c = source_next(&source)) != SOURCE_END;)
        sink_char(&out, (uint32_t)c);
    return text;
}

TEST(every_line_end_reads_alike)
{
    assert_string_equal(decoded(BYTES("a\nb\r\nc\rd")), "a\nb\nc\nd\n");
    assert_string_equal(decoded(BYTES("\n\ra\r\r\n\n")), "\n\na\n");
    assert_string_equal(decoded(BYTES("a\n \n\n")), "a\n \n");
}

TEST(a_mark_chooses_the_encoding)
{
    assert_string_equal(decoded(BYTES("\xEF\xBB\xBFé")), "é\n");
    assert_string_equal(decoded(BYTES("\xFF\xFE\xE9\0\r\0\n\0\x3D\xD8\x00\xDE")), "é\n😀\n");
    assert_string_equal(decoded(BYTES("\xFE\xFF\x0A\x0D\0\n")), "\u0A0D\n");
}

TEST(bad_bytes_are_placed)
{
    static const char *const bad[] = {"\xE9!",    "\xC0\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80",
                                      "\xE2\x82", "\x80"};
    for (unsigned i = 0; i < COUNT(bad); i++) {
        char file[16];
        size_t size = (size_t)snprintf(file, sizeof file, "a\r\né%s", bad[i]);
        assert_string_equal(decoded((uint8_t *)file, size),
                            "2:2 invalid bytes; save the file as UTF-8");
    }
    assert_memory_equal(decoded(BYTES("\xFF\xFEx\0\x3D\xD8x\0")), "1:2 invalid", 11);
    assert_memory_equal(decoded(BYTES("\xFF\xFEx\0x")), "1:2 invalid", 11);
}

TEST(nothing_but_line_ends_is_empty)
{
    assert_string_equal(decoded(BYTES("")), "1:1 the program is empty");
    assert_string_equal(decoded(BYTES("\xEF\xBB\xBF\r\n\n")), "1:1 the program is empty");
}

TEST(every_scalar_survives_utf8)
{
    for (uint32_t c = 0; c <= 0x10FFFF; c++) {
        uint8_t bytes[UTF8_MAX];
        uint32_t back = 0;
        unsigned length = utf8_encode(c, bytes);
        bool surrogate = c >= 0xD800 && c <= 0xDFFF;
        assert_int_equal(utf8_decode(bytes, length, &back), surrogate ? 0 : length);
        assert_true(surrogate || back == c);
    }
}

/* The two disagree on a few marks, and on blocks that the C library widens by its own choice. */
TEST(widths_agree_with_the_c_library)
{
    static const uint32_t narrow[] = {'a', 0xE9, 0x2764}, wide[] = {0x2705, 0x2B50, 0x26A1, 0x65E5};
    static const uint32_t marks[] = {0x301, 0x94D, 0x200D, 0xFE0F};
    for (unsigned i = 0; i < COUNT(narrow); i++)
        assert_int_equal(unicode_width(narrow[i]), 1);
    for (unsigned i = 0; i < COUNT(wide); i++)
        assert_true(unicode_width(wide[i]) == 2 && unicode_width(marks[i]) == 0);

    unsigned differences = 0;
    assert_non_null(setlocale(LC_CTYPE, "C.UTF-8"));
    for (uint32_t c = ' '; c <= 0x10FFFF; c++)
        if (wcwidth((wchar_t)c) >= 0 && !unicode_is_control(c) && (c < 0x20000 || c % 97 == 0))
            differences += (unsigned)wcwidth((wchar_t)c) != unicode_width(c);
    assert_in_range(differences, 0, 100);
}

TEST(numbers_print_as_printf_does)
{
    for (unsigned round = 0; round < 2000; round++) {
        char expected[128];
        struct sink out = open_text();
        unsigned long long n = random_bits() >> random_below(64);
        snprintf(expected, sizeof expected, "%llu %lld %d %6u %08X%%", n, (long long)n, (int)n,
                 (unsigned)n, (unsigned)n);
        print(&out, "%llu %lld %d %6u %08X%%", n, (long long)n, (int)n, (unsigned)n, (unsigned)n);
        assert_string_equal(text, expected);
    }
}

TEST(quoted_text_cannot_be_an_escape)
{
    struct sink out = open_text();
    print(&out, "%s|%c|%.*s\n", "\033[2J\xC2\x9B\xFFé\n", 7, 2, "a\177b");
    assert_string_equal(text, "\\x1B[2J\\x9B\\xFFé\\x0A|\\x07|a\\x7F\n");
}

TEST(checksums_give_their_published_check_values)
{
    uint16_t crc = 0;
    for (const char *c = "123456789"; *c; c++)
        crc = crc16_add(crc, (uint8_t)*c);
    assert_int_equal(crc, 0x31C3);
    assert_int_equal(crc32_add(crc32_add(0, "1234", 4), "56789", 5), 0xCBF43926);
}

RUN_TESTS(cmocka_unit_test(every_line_end_reads_alike),
          cmocka_unit_test(a_mark_chooses_the_encoding), cmocka_unit_test(bad_bytes_are_placed),
          cmocka_unit_test(nothing_but_line_ends_is_empty),
          cmocka_unit_test(every_scalar_survives_utf8),
          cmocka_unit_test(widths_agree_with_the_c_library),
          cmocka_unit_test(numbers_print_as_printf_does),
          cmocka_unit_test(quoted_text_cannot_be_an_escape),
          cmocka_unit_test(checksums_give_their_published_check_values))
