/* Formatted output, as sink.h describes it. */
#include "interp/sink.h"
#include "interp/unicode.h"

#include <string.h>

#if defined(__arm__) && !defined(__ARM_FEATURE_IDIV)
/* This CPU divides in software anyway, and a small image may have no other use for the library's.
 */
static unsigned take_last_digit(uint64_t *number, unsigned base)
{
    unsigned rest = 0;
    for (unsigned bit = 0; bit < 64; bit++) {
        rest = 2 * rest + (unsigned)(*number >> 63);
        *number = 2 * *number + (rest >= base);
        rest -= rest >= base ? base : 0;
    }
    return rest;
}
#else
/* Divides in 16-bit pieces, because the library's 64-bit division costs 700 bytes of flash. */
static unsigned take_last_digit(uint64_t *number, unsigned base)
{
    uint32_t high = (uint32_t)(*number >> 32);
    uint32_t low = (uint32_t)*number;
    if (high == 0) {
        *number = low / base;
        return low % base;
    }
    uint32_t middle = high % base << 16 | low >> 16;
    uint32_t last = middle % base << 16 | (low & 0xFFFF);
    *number = (uint64_t)(high / base) << 32 | middle / base << 16 | last / base;
    return last % base;
}
#endif

static void print_number(struct sink *sink, uint64_t number, unsigned base, unsigned width,
                         uint8_t padding)
{
    uint8_t digits[20];
    unsigned length = 0;
    do {
        unsigned digit = take_last_digit(&number, base);
        digits[sizeof digits - ++length] = (uint8_t)(digit < 10 ? '0' + digit : 'A' + digit - 10);
    } while (number != 0);
    if (width > length)
        sink_repeat(sink, padding, width - length);
    sink_bytes(sink, digits + sizeof digits - length, length);
}

static void print_safe_char(struct sink *sink, uint32_t c, bool valid)
{
    bool is_byte = !valid || unicode_is_control(c);
    if (is_byte || unicode_is_invisible(c)) {
        sink_bytes(sink, is_byte ? "\\x" : "U+", 2);
        print_number(sink, c, 16, is_byte ? 2 : 4, '0');
    } else {
        sink_char(sink, c);
    }
}

static void print_safe_text(struct sink *sink, const uint8_t *text, size_t length)
{
    while (length > 0) {
        uint32_t c = 0;
        int decoded = utf8_decode(text, length, &c);
        size_t used = decoded > 0 ? (size_t)decoded : 1;
        print_safe_char(sink, c, decoded > 0);
        text += used;
        length -= used;
    }
}

/* What stands between a % and its letter. */
struct conversion {
    unsigned width;
    unsigned length; /* of a string, or UINT32_MAX if it ends in a NUL */
    uint8_t padding, letter;
    bool is_long;
};

static void read_conversion(struct conversion *conversion, struct format_reader *format,
                            va_list *arguments)
{
    *conversion = (struct conversion){.length = UINT32_MAX, .padding = ' '};
    for (;;) {
        uint8_t c = conversion->letter = format_next(format);
        if (c == 'l')
            conversion->is_long = true;
        else if (c == '*')
            conversion->length = va_arg(*arguments, unsigned);
        else if (c == '0')
            conversion->padding = '0';
        else if (is_digit(c))
            conversion->width = c - (unsigned)'0';
        else if (c != '.')
            return;
    }
}

static void print_integer(struct sink *sink, const struct conversion *conversion,
                          va_list *arguments)
{
    bool is_signed = conversion->letter == 'd';
    uint64_t number = 0;
    if (conversion->is_long)
        number = va_arg(*arguments, unsigned long long);
    else
        number = is_signed ? (uint64_t)va_arg(*arguments, int) : va_arg(*arguments, unsigned);
    if (is_signed && (int64_t)number < 0) {
        sink_byte(sink, '-');
        number = -number;
    }
    print_number(sink, number, conversion->letter == 'X' ? 16 : 10, conversion->width,
                 conversion->padding);
}

static void print_conversion(struct sink *sink, struct format_reader *format, va_list *arguments)
{
    struct conversion conversion;
    read_conversion(&conversion, format, arguments);
    if (conversion.letter == '%') {
        sink_byte(sink, '%');
    } else if (conversion.letter == 's') {
        const char *text = va_arg(*arguments, const char *);
        print_safe_text(sink, (const uint8_t *)text,
                        conversion.length == UINT32_MAX ? strlen(text) : conversion.length);
    } else if (conversion.letter == 'c') {
        print_safe_char(sink, va_arg(*arguments, unsigned), true);
    } else {
        print_integer(sink, &conversion, arguments);
    }
}

void vprint(struct sink *sink, const char *format, va_list *arguments)
{
    struct format_reader reader;
    format_open(&reader, format);
    for (uint8_t c; (c = format_next(&reader)) != '\0';) {
        if (c == '%')
            print_conversion(sink, &reader, arguments);
        else
            sink_byte(sink, c);
    }
}

void(print)(struct sink *sink, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprint(sink, format, &arguments);
    va_end(arguments);
}
