/*
 * The common instructions, with the state in registers. Each either does all of its work or, by
 * returning false, none of it, and is then left to run.c. None of them can fail.
 */
#include "interp/3c/3c.h"

struct registers {
    const uint8_t *next; /* the instruction in hand */
    value *top;
    unsigned budget;
};

/* A digit, an instruction that takes it, and a called ",r". */
enum { LONGEST_FOLD = 4 };

INLINE bool advance(struct registers *now, unsigned cells, unsigned steps)
{
    now->next += cells;
    now->budget -= steps;
    return true;
}

/* A variable is set by calling a line that starts ",r", so such a call is taken in one move. */
INLINE bool store_by_call(struct machine *m, struct registers *now, unsigned line)
{
    const struct c3 *vm = machine_vm(m);
    const uint8_t *callee = grid_line(&vm->grid, line);
    if (callee[0] != ',' || callee[1] != 'r' || now->top == vm->bottom)
        return false;
    value old = vm->slots[line];
    vm->slots[line] = value_retain(now->top[-1]);
    if (value_is_boxed(old))
        c3_release(m, old);
    return advance(now, 3, 4);
}

INLINE bool has_room(const struct c3 *vm, const struct registers *now)
{
    return now->top != vm->ceiling;
}

INLINE bool go_to(struct c3 *vm, struct registers *now, unsigned line, unsigned column)
{
    if (line >= vm->grid.lines || (column > 0 && column > grid_length(&vm->grid, line)))
        return false;
    vm->line = line;
    now->next = grid_line(&vm->grid, line) + column;
    return advance(now, 0, 1);
}

INLINE bool go_in_column(struct c3 *vm, struct registers *now, unsigned line)
{
    return go_to(vm, now, line, (unsigned)(now->next - grid_line(&vm->grid, vm->line)));
}

/* Takes the cell that follows the `c`. */
INLINE bool call(struct c3 *vm, struct registers *now, unsigned line, const uint8_t *after)
{
    if (vm->calls.capacity - vm->calls.length < sizeof(struct call))
        return false;
    *(struct call *)((uint8_t *)vm->calls.data + vm->calls.length) = (struct call){vm->line, after};
    vm->calls.length += (unsigned)sizeof(struct call);
    return go_to(vm, now, line, 0);
}

INLINE bool run_return(struct c3 *vm, struct registers *now)
{
    if (vm->calls.length == 0)
        return false;
    now->next = c3_return(vm);
    return advance(now, 0, 1);
}

/* Most numbers are one digit that is used at once, so both steps are taken, and no string made. */
INLINE bool run_digit(struct machine *m, struct registers *now, unsigned digit)
{
    struct c3 *vm = machine_vm(m);
    uint8_t op = now->next[2];
    if (op == 'i') {
        *now->top++ = integer_of((intptr_t)digit);
        return advance(now, 3, 2);
    }
    if (digit >= vm->grid.lines)
        return false;
    if (op == '=') {
        *now->top++ = value_retain(vm->slots[digit]);
        return advance(now, 3, 2);
    }
    if (op == 'J')
        return go_to(vm, now, digit, 0) && advance(now, 0, 1);
    return op == 'c' && (store_by_call(m, now, digit) ||
                         (call(vm, now, digit, now->next + 3) && advance(now, 0, 1)));
}

INLINE bool run_literal(struct machine *m, struct registers *now)
{
    uint8_t c = now->next[1];
    if (!has_room(machine_vm(m), now))
        return false;
    if (LIKELY(is_digit(c)) && run_digit(m, now, c - (unsigned)'0'))
        return true;
    if (c >= GRID_WIDE)
        return false;
    *now->top++ = value_of_char(c);
    return advance(now, 2, 1);
}

/* Whether it is a number that needs no box. */
INLINE bool is_plain_number(value v)
{
    return integer_is_small(v) || value_is_packed_double(v);
}

INLINE binary64 plain_double(value v)
{
    return integer_is_small(v) ? binary64_of_integer(integer_small(v)) : value_double(v);
}

/* Puts the result in the place of that many operands. */
INLINE bool give_double(struct registers *now, unsigned operands, binary64 result)
{
    value packed = value_pack_double(result);
    if (!packed)
        return false;
    now->top -= operands - 1;
    now->top[-1] = packed;
    return advance(now, 1, 1);
}

INLINE bool run_arithmetic(const struct c3 *vm, struct registers *now, bool multiply)
{
    value *second = now->top - 2;
    if (now->top - vm->bottom < 2)
        return false;
    if (!integer_is_small(second[0] & second[1]))
        return LARGE_CPU && is_plain_number(second[0]) && is_plain_number(second[1]) &&
               give_double(now, 2,
                           (multiply ? binary64_multiply : binary64_add)(plain_double(second[1]),
                                                                         plain_double(second[0])));
    intptr_t a = integer_small(second[0]);
    intptr_t b = integer_small(second[1]);
    intptr_t result = a + b;
    if ((multiply && __builtin_mul_overflow(a, b, &result)) || !fits_small(result))
        return false;
    *second = integer_of(result);
    now->top--;
    return advance(now, 1, 1);
}

/* The instructions that need a value on the stack. */
INLINE bool run_on_top(struct machine *m, struct registers *now, uint8_t op)
{
    struct c3 *vm = machine_vm(m);
    if (now->top == vm->bottom)
        return false;
    value top = now->top[-1];
    if (op == '/') {
        now->top--;
        if (value_is_boxed(top))
            c3_release(m, top);
    } else if (op == 'd' && has_room(vm, now)) {
        *now->top++ = value_retain(top);
    } else if (op == '-' && integer_is_small(top)) {
        now->top[-1] = integer_of(-integer_small(top));
    } else if (op == '-' && value_is_packed_double(top)) {
        return give_double(now, 1, value_double(top) ^ BINARY64_SIGN);
    } else if (op == '&' && LARGE_CPU && is_plain_number(top)) {
        binary64 x = plain_double(top);
        return binary64_magnitude(x) != 0 && give_double(now, 1, binary64_invert(x));
    } else if (op != 'x' || !integer_is_small(top)) {
        return false;
    } else if (top == integer_of(0)) {
        return go_in_column(vm, now, vm->line + 1);
    }
    return advance(now, 1, 1);
}

INLINE bool run_instruction(struct machine *m, struct registers *now)
{
    struct c3 *vm = machine_vm(m);
    if (LIKELY(*now->next == ':'))
        return run_literal(m, now);
    switch (*now->next) {
    case '+':
        return run_arithmetic(vm, now, false);
    case '*':
        return run_arithmetic(vm, now, true);
    case '/':
        return run_on_top(m, now, '/');
    case 'd':
        return run_on_top(m, now, 'd');
    case '-':
        return run_on_top(m, now, '-');
    case '&':
        return run_on_top(m, now, '&');
    case 'x':
        return run_on_top(m, now, 'x');
    case 'v':
        return go_in_column(vm, now, vm->line + 1);
    case 'k':
        return go_in_column(vm, now, vm->line - 1);
    case 'V':
        return go_to(vm, now, vm->line + 1, 0);
    case 'K':
        return go_to(vm, now, vm->line - 1, 0);
    case 'r':
        return run_return(vm, now);
    case ' ':
        return advance(now, 1, 1);
    default:
        return false;
    }
}

void c3_run_quickly(struct machine *m)
{
    struct c3 *vm = machine_vm(m);
    struct registers now = {vm->next, vm->top, m->budget};
    while (now.budget > LONGEST_FOLD && run_instruction(m, &now))
        continue;
    vm->next = now.next;
    vm->top = now.top;
    m->budget = now.budget;
}
