/* Stape keeps its numbers on the tape, as loops of decimal digits. */
#include "interp/stape/loop.h"

/* Returns 10 or more if the cell is not a digit. */
INLINE unsigned digit_of(cell c)
{
    /* For a loop the offset is odd, and the rotation makes that huge. */
    uint32_t offset = (uint8_t)c - (uint32_t)cell_of('0');
    return offset >> 1 | offset << 31;
}

static integer read_big(struct machine *m, const struct loop *loop, unsigned count, bool negative)
{
    uint8_t *digits = machine_alloc(m, count);
    uint8_t *next = digits;
    for (unsigned i = 1; i < loop->length; i++)
        if (digit_of(loop->cells[i]) < 10)
            *next++ = (uint8_t)cell_char(loop->cells[i]);
    integer n = integer_from_digits(m, digits, count, negative);
    machine_free(m, digits);
    return n;
}

integer stape_cell_to_integer(struct machine *m, cell c)
{
    if (digit_of(c) < 10)
        return integer_of((cpu_int)digit_of(c));
    if (!is_loop(c))
        return cell_is(c, '-') ? integer_of(-1) : NO_INTEGER;

    const struct loop *loop = as_loop(c);
    cpu_uint small = 0;
    unsigned count = 0;
    bool negative = false;
    for (const cell *next = loop->cells + 1, *end = loop->cells + loop->length; next != end;
         next++) {
        unsigned digit = digit_of(*next);
        if (digit < 10) {
            small = small * 10 + digit;
            count++;
        } else if (cell_is(*next, '-')) {
            negative = !negative;
        }
    }
    if (UNLIKELY(loop->length > 2 * LIMB_DIGITS))
        machine_work(m, loop->length);
    if (count > 2 * LIMB_DIGITS)
        return read_big(m, loop, count, negative);
    return integer_of(negative ? -(cpu_int)small : (cpu_int)small);
}

cell stape_cell_from_integer(struct machine *m, integer n, unsigned least_digits)
{
    unsigned length = integer_digit_count(n) + integer_is_negative(n);
    unsigned zeros = length < least_digits ? least_digits - length : 0;
    struct loop *loop = stape_loop_new(m, NULL, zeros + length);

    /* Print into the cells' own memory, then widen each byte to a cell, last first. */
    uint8_t *text = (uint8_t *)(loop->cells + 1);
    struct sink sink = {.next = text, .end = text + zeros + length};
    sink_repeat(&sink, '0', zeros);
    integer_print(&sink, n);
    for (unsigned i = zeros + length; i > 0; i--)
        loop->cells[i] = (cell)text[i - 1] << 1 | 1;
    integer_release(m, n);
    return (cell)loop;
}
