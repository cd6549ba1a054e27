#include "interp/3c/value.h"

#include "interp/3c/decimal.h"

void value_release(struct machine *m, value v)
{
    struct box *box = (struct box *)v;
    if (!value_is_boxed(v) || --box->references > 0)
        return;
    if (box->kind == KIND_STRING)
        string_leave_reel(m, (struct string *)box);
    machine_free(m, box);
}

enum kind value_kind(value v)
{
    return integer_is_small(v) ? KIND_INTEGER
           : value_is_char(v)  ? KIND_STRING
                               : ((const struct box *)v)->kind;
}

static const char *kind_name(value v)
{
    static const char *const names[] = {"an integer", "a double", "a string"};
    return names[value_kind(v)];
}

static binary64 bits_of(value v)
{
    return ((const struct boxed_double *)v)->bits;
}

static value value_of_double(struct machine *m, binary64 bits)
{
    struct boxed_double *boxed = box_new(m, KIND_DOUBLE, 0, sizeof *boxed);
    boxed->bits = bits;
    return (value)boxed;
}

static binary64 number_to_double(struct machine *m, value v)
{
    if (value_kind(v) == KIND_DOUBLE) {
        binary64 bits = bits_of(v);
        value_release(m, v);
        return bits;
    }
    binary64 bits = double_from_integer(m, v);
    if (!binary64_is_finite(bits))
        machine_fail(m, PACKED("the integer is too large for a double"));
    return bits;
}

static value combine_doubles(struct machine *m, value top, value second, bool multiply)
{
    if (value_kind(top) == KIND_STRING || value_kind(second) == KIND_STRING)
        machine_fail(
            m, multiply ? PACKED("cannot multiply %s and %s") : PACKED("cannot add %s and %s"),
            kind_name(top), kind_name(second));
    binary64 a = number_to_double(m, top);
    binary64 b = number_to_double(m, second);
    return value_of_double(m, multiply ? binary64_multiply(a, b) : binary64_add(a, b));
}

value value_add(struct machine *m, value top, value second)
{
    if (LIKELY(integer_is_small(top & second)))
        return integer_add(m, top, second);
    enum kind kind = value_kind(top);
    if (kind != value_kind(second) || kind == KIND_DOUBLE)
        return combine_doubles(m, top, second, false);
    return kind == KIND_INTEGER ? integer_add(m, top, second) : string_join(m, top, second);
}

value value_multiply(struct machine *m, value top, value second)
{
    enum kind top_kind = value_kind(top);
    enum kind second_kind = value_kind(second);
    if (top_kind == KIND_INTEGER && second_kind == KIND_INTEGER)
        return integer_multiply(m, top, second);
    if (top_kind == KIND_STRING && second_kind == KIND_INTEGER)
        return string_repeat(m, top, second);
    if (top_kind == KIND_INTEGER && second_kind == KIND_STRING)
        return string_repeat(m, second, top);
    return combine_doubles(m, top, second, true);
}

value value_negate(struct machine *m, value v)
{
    if (LIKELY(integer_is_small(v)))
        return integer_of(-integer_small(v));
    if (value_kind(v) == KIND_STRING)
        machine_fail(m, PACKED("'%c' needs a number, not a string"), '-');
    return value_multiply(m, v, integer_of(-1));
}

value value_invert(struct machine *m, value v)
{
    if (value_kind(v) == KIND_STRING)
        machine_fail(m, PACKED("'%c' needs a number, not a string"), '&');
    if (value_is_zero(v))
        machine_fail(m, PACKED("'%c' divides by zero"), '&');
    return value_of_double(m, binary64_invert(number_to_double(m, v)));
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
        machine_fail(m, PACKED("'%.*s%s' is not an integer"),
                     (int)smaller(text->length, LONGEST_QUOTE), (const char *)text->bytes,
                     text->length > LONGEST_QUOTE ? "..." : "");
    return integer_from_digits(m, start, (unsigned)(end - start), negative);
}

integer value_to_integer(struct machine *m, value v)
{
    enum kind kind = value_kind(v);
    if (kind == KIND_INTEGER)
        return v;
    integer n = 0;
    if (kind == KIND_STRING) {
        struct text text;
        string_text(&text, v);
        n = parse_integer(m, &text);
    } else if (binary64_is_finite(bits_of(v))) {
        n = double_to_integer(m, bits_of(v));
    } else {
        machine_fail(m, PACKED("inf or nan is not an integer"));
    }
    value_release(m, v);
    return n;
}

integer value_to_code(struct machine *m, value v)
{
    struct text text;
    v = value_to_string(m, v);
    string_text(&text, v);
    if (text.length == 0)
        machine_fail(m, PACKED("the string is empty"));
    integer code = integer_from_bytes(m, text.bytes, text.length);
    value_release(m, v);
    return code;
}

bool value_is_zero(value v)
{
    return v == integer_of(0) ||
           (value_kind(v) == KIND_DOUBLE && binary64_magnitude(bits_of(v)) == 0);
}

void value_print(struct machine *m, struct sink *out, value v)
{
    if (value_is_boxed(v))
        machine_work(m, ((const struct box *)v)->length);
    enum kind kind = value_kind(v);
    if (kind == KIND_INTEGER) {
        integer_print(out, v);
    } else if (kind == KIND_DOUBLE) {
        double_print(m, out, bits_of(v));
    } else {
        struct text text;
        string_text(&text, v);
        sink_bytes(out, text.bytes, text.length);
    }
}

value value_to_string(struct machine *m, value v)
{
    enum kind kind = value_kind(v);
    if (kind == KIND_STRING)
        return v;
    unsigned room = kind == KIND_INTEGER ? integer_digit_count(v) + 1 : DOUBLE_TEXT_MAX;
    struct string *string = string_new(m, room);
    struct sink sink = {.next = string->bytes, .end = string->bytes + room};
    value_print(m, &sink, v);
    string->box.length = (unsigned)(sink.next - string->bytes);
    value_release(m, v);
    return (value)string;
}
