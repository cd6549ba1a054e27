#include "interp/sink.h"

#include "interp/unicode.h"

#include <string.h>

NOINLINE void sink_overflow(struct sink *sink, uint8_t byte)
{
    if (sink->overflow)
        sink->overflow(sink, byte);
}

void sink_byte(struct sink *sink, uint8_t byte)
{
    sink_byte_inline(sink, byte);
}

void sink_bytes(struct sink *sink, const void *bytes, size_t length)
{
    for (const uint8_t *byte = bytes; length > 0; length--)
        sink_byte_inline(sink, *byte++);
}

void sink_char(struct sink *sink, uint32_t c)
{
    if (c < 0x80) {
        sink_byte_inline(sink, (uint8_t)c);
    } else {
        uint8_t bytes[UTF8_MAX];
        sink_bytes(sink, bytes, utf8_encode(c, bytes));
    }
}

void sink_repeat(struct sink *sink, uint8_t byte, unsigned count)
{
    while (count-- > 0)
        sink_byte(sink, byte);
}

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
    if (valid && !unicode_is_control(c)) {
        sink_char(sink, c);
    } else {
        sink_bytes(sink, "\\x", 2);
        print_number(sink, c, 16, 2, '0');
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

/* Reads a format, in which a code above ASCII stands for a phrase. */
struct format {
    unsigned depth;
    const char *next[1 + DEEPEST_PHRASE];
};

static const char *nth_string(const char *strings, uintptr_t number)
{
    for (; number > 0; number--)
        while (*strings++ != '\0')
            continue;
    return strings;
}

static uint8_t next_letter(struct format *format)
{
    static const char phrases[] = PACKED_PHRASES;
    for (;;) {
        uint8_t code = (uint8_t)*format->next[format->depth]++;
        if (code >= FIRST_PHRASE_CODE && sizeof phrases > 1)
            format->next[++format->depth] = nth_string(phrases, code - FIRST_PHRASE_CODE);
        else if (code == '\0' && format->depth > 0)
            format->depth--;
        else
            return code;
    }
}

/* Prints the conversion that follows a %. */
static void print_conversion(struct sink *sink, struct format *format, va_list *arguments)
{
    unsigned width = 0;
    unsigned length = UINT32_MAX;
    uint8_t padding = ' ';
    bool is_long = false;
    uint8_t letter = 0;
    while (((letter = next_letter(format)) < 'A' && letter != '%') || letter == 'l') {
        if (letter == 'l')
            is_long = true;
        else if (letter == '*')
            length = va_arg(*arguments, unsigned);
        else if (letter == '0')
            padding = '0';
        else
            width = letter - (unsigned)'0';
    }

    if (letter == '%') {
        sink_byte(sink, letter);
    } else if (letter == 's') {
        const char *text = va_arg(*arguments, const char *);
        print_safe_text(sink, (const uint8_t *)text, length == UINT32_MAX ? strlen(text) : length);
    } else if (letter == 'c') {
        print_safe_char(sink, va_arg(*arguments, unsigned), true);
    } else {
        uint64_t number =
            is_long ? va_arg(*arguments, unsigned long long) : va_arg(*arguments, unsigned);
        if (letter == 'd' && !is_long)
            number = (uint64_t)(int32_t)number;
        if (letter == 'd' && (int64_t)number < 0) {
            sink_byte(sink, '-');
            number = -number;
        }
        print_number(sink, number, letter == 'X' ? 16 : 10, width, padding);
    }
}

void vprint(struct sink *sink, const char *format, va_list *arguments)
{
    static const char packed[] = PACKED_STRINGS;
    bool is_number = sizeof packed > 1 && (uintptr_t)format < PACKED_LIMIT;
    struct format reader;
    reader.next[0] = is_number ? nth_string(packed, (uintptr_t)format) : format;
    reader.depth = 0;
    for (uint8_t letter; (letter = next_letter(&reader)) != '\0';) {
        if (letter == '%')
            print_conversion(sink, &reader, arguments);
        else
            sink_byte(sink, letter);
    }
}

void print(struct sink *sink, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vprint(sink, format, &arguments);
    va_end(arguments);
}
