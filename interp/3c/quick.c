/*
 * The common instructions, with the state in registers. Each either does all of its work or, by
 * returning false, none of it, and is then left to run.c. None of them can fail but for memory.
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

/* Most numbers are one digit that is used at once, so both steps are taken, and no string made. */
INLINE bool run_digit(struct machine *m, struct registers *now)
{
    struct c3 *vm = machine_vm(m);
    unsigned digit = now->next[1] - (unsigned)'0';
    if (digit >= 10 || now->top == vm->ceiling)
        return false;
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
    if (op == 'J') {
        vm->line = digit;
        now->next = grid_line(&vm->grid, digit);
        return advance(now, 0, 2);
    }
    return op == 'c' && store_by_call(m, now, digit);
}

/* A double that nothing else refers to can take the result in its own box. */
INLINE bool run_on_doubles(struct machine *m, struct registers *now, bool multiply)
{
    value *second = now->top - 2;
    if (c3_kind(second[0]) != KIND_DOUBLE || c3_kind(second[1]) != KIND_DOUBLE)
        return false;
    bool second_is_shared = ((const struct box *)second[0])->references > 1;
    struct boxed_double *result = (struct boxed_double *)second[second_is_shared];
    const struct boxed_double *other = (const struct boxed_double *)second[!second_is_shared];
    if (result->box.references > 1)
        return false;
    result->bits = (multiply ? binary64_multiply : binary64_add)(result->bits, other->bits);
    c3_release(m, (value)other);
    *second = (value)result;
    now->top--;
    return advance(now, 1, 1);
}

INLINE bool run_arithmetic(struct machine *m, struct registers *now, bool multiply)
{
    const struct c3 *vm = machine_vm(m);
    value *second = now->top - 2;
    if (now->top - vm->bottom < 2)
        return false;
    if (!integer_is_small(second[0] & second[1]))
        return LARGE_CPU && run_on_doubles(m, now, multiply);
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
    const struct c3 *vm = machine_vm(m);
    if (now->top == vm->bottom)
        return false;
    value top = now->top[-1];
    if (op == '/') {
        now->top--;
        if (value_is_boxed(top))
            c3_release(m, top);
    } else if (op == 'd' && now->top != vm->ceiling) {
        *now->top++ = value_retain(top);
    } else if (op == '-' && integer_is_small(top)) {
        now->top[-1] = integer_of(-integer_small(top));
    } else if (op != 'x' || !integer_is_small(top) || top == integer_of(0)) {
        return false;
    }
    return advance(now, 1, 1);
}

INLINE bool run_instruction(struct machine *m, struct registers *now)
{
    if (LIKELY(*now->next == ':'))
        return run_digit(m, now);
    switch (*now->next) {
    case '+':
        return run_arithmetic(m, now, false);
    case '*':
        return run_arithmetic(m, now, true);
    case '/':
        return run_on_top(m, now, '/');
    case 'd':
        return run_on_top(m, now, 'd');
    case '-':
        return run_on_top(m, now, '-');
    case 'x':
        return run_on_top(m, now, 'x');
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
