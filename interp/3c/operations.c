#include "interp/3c/operations.h"

#include "interp/3c/decimal.h"
#include "interp/3c/string.h"

/* Only & makes the first one. */
INLINE bool is_double(enum kind kind)
{
    return MAY_HAVE("&") && kind == KIND_DOUBLE;
}

static const char *kind_name(value v)
{
    static const char *const names[] = {"an integer", "a double", "a string"};
    return names[c3_kind(v)];
}

static value value_of_double(struct machine *m, binary64 bits)
{
    value packed = value_pack_double(bits);
    if (packed)
        return packed;
    struct boxed_double *boxed = box_new(m, KIND_DOUBLE, 0, sizeof *boxed);
    boxed->bits = bits;
    return (value)boxed;
}

/* These two borrow. */
static binary64 integer_to_double(struct machine *m, integer n)
{
    binary64 bits = c3_double_from_integer(m, value_retain(n));
    if (!binary64_is_finite(bits))
        machine_fail(m, MESSAGE("the integer is too large for a double"));
    return bits;
}

static binary64 number_to_double(struct machine *m, value v)
{
    return c3_kind(v) == KIND_DOUBLE ? value_double(v) : integer_to_double(m, v);
}

static value combine_doubles(struct machine *m, value top, value second, bool multiply)
{
    if (!MAY_HAVE("&") || c3_kind(top) == KIND_STRING || c3_kind(second) == KIND_STRING)
        machine_fail(
            m, multiply ? MESSAGE("cannot multiply %s and %s") : MESSAGE("cannot add %s and %s"),
            kind_name(top), kind_name(second));
    binary64 a = number_to_double(m, top);
    binary64 b = number_to_double(m, second);
    c3_release(m, top);
    c3_release(m, second);
    return value_of_double(m, multiply ? binary64_multiply(a, b) : binary64_add(a, b));
}

value c3_add(struct machine *m, value top, value second)
{
    enum kind kind = c3_kind(top);
    if (kind != c3_kind(second) || kind == KIND_DOUBLE)
        return combine_doubles(m, top, second, false);
    return kind == KIND_INTEGER ? integer_add(m, top, second) : c3_string_join(m, top, second);
}

value c3_multiply(struct machine *m, value top, value second)
{
    enum kind top_kind = c3_kind(top);
    enum kind second_kind = c3_kind(second);
    if (top_kind == KIND_INTEGER && second_kind == KIND_INTEGER)
        return integer_multiply(m, top, second);
    if (top_kind == KIND_STRING && second_kind == KIND_INTEGER)
        return c3_string_repeat(m, top, second);
    if (top_kind == KIND_INTEGER && second_kind == KIND_STRING)
        return c3_string_repeat(m, second, top);
    return combine_doubles(m, top, second, true);
}

static void need_number(struct machine *m, value v, char op)
{
    if (c3_kind(v) == KIND_STRING)
        machine_fail(m, MESSAGE("'%c' needs a number, not a string"), op);
}

value c3_negate(struct machine *m, value v)
{
    need_number(m, v, '-');
    return c3_multiply(m, v, integer_of(-1));
}

value c3_invert(struct machine *m, value v)
{
    need_number(m, v, '&');
    if (c3_is_zero(v))
        machine_fail(m, MESSAGE("'%c' divides by zero"), '&');
    binary64 inverse = binary64_invert(number_to_double(m, v));
    c3_release(m, v);
    return value_of_double(m, inverse);
}

static bool is_blank(uint8_t c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static integer parse_integer(struct machine *m, const struct text *text)
{
    enum { LONGEST_QUOTE = 12 }; /* bytes, each of which may be spelt out as four */
    const uint8_t *start = text->bytes;
    const uint8_t *end = start + text->length;
    machine_work(m, text->length);
    while (start != end && is_blank(*start))
        start++;
    while (start != end && is_blank(end[-1]))
        end--;
    bool negative = start != end && *start == '-';
    if (negative || (start != end && *start == '+'))
        start++;

    const uint8_t *digit = start;
    while (digit != end && is_digit(*digit))
        digit++;
    if (digit != end || start == end)
        machine_fail(m, MESSAGE("'%.*s%s' is not an integer"),
                     (int)smaller(text->length, LONGEST_QUOTE), (const char *)text->bytes,
                     text->length > LONGEST_QUOTE ? "..." : "");
    return integer_from_digits(m, start, (unsigned)(end - start), negative);
}

integer c3_to_integer(struct machine *m, value v)
{
    enum kind kind = c3_kind(v);
    if (kind == KIND_INTEGER)
        return v;
    if (value_is_char(v) && is_digit(value_char(v)))
        return integer_of((cpu_int)value_char(v) - '0');
    integer n = 0;
    if (!is_double(kind)) {
        struct text text;
        c3_string_text(&text, v);
        n = parse_integer(m, &text);
    } else if (binary64_is_finite(value_double(v))) {
        n = c3_double_to_integer(m, value_double(v));
    } else {
        machine_fail(m, MESSAGE("inf or nan is not an integer"));
    }
    c3_release(m, v);
    return n;
}

integer c3_to_code(struct machine *m, value v)
{
    struct text text;
    v = c3_to_string(m, v);
    c3_string_text(&text, v);
    if (text.length == 0)
        machine_fail(m, MESSAGE("the string is empty"));
    integer code = integer_from_bytes(m, text.bytes, text.length);
    c3_release(m, v);
    return code;
}

bool c3_is_zero(value v)
{
    return v == integer_of(0) ||
           (is_double(c3_kind(v)) && binary64_magnitude(value_double(v)) == 0);
}

void c3_print(struct machine *m, struct sink *out, value v)
{
    if (value_is_boxed(v))
        machine_work(m, ((const struct box *)v)->length);
    enum kind kind = c3_kind(v);
    if (kind == KIND_INTEGER) {
        integer_print(out, v);
    } else if (is_double(kind)) {
        c3_double_print(m, out, value_double(v));
    } else {
        struct text text;
        c3_string_text(&text, v);
        sink_bytes(out, text.bytes, text.length);
    }
}

value c3_to_string(struct machine *m, value v)
{
    enum kind kind = c3_kind(v);
    if (kind == KIND_STRING)
        return v;
    unsigned room = kind == KIND_INTEGER ? integer_digit_count(v) + 1 : DOUBLE_TEXT_MAX;
    struct string *string = c3_string_new(m, room);
    struct sink sink = {.next = string->bytes, .end = string->bytes + room};
    c3_print(m, &sink, v);
    string->box.length = (unsigned)(sink.next - string->bytes);
    c3_release(m, v);
    return (value)string;
}
