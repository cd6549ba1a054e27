/*
 * The common instructions, with the state in registers. Each either does all of its work or, by
 * returning false, none of it, and is then left to run.c. The state is saved before anything
 * that can fail.
 */
#include "interp/3c/3c.h"
#include "interp/3c/decimal.h"
#include "interp/3c/literals.h"
#include "interp/digits.h"
#include "interp/product.h"

struct registers {
    const uint8_t *next; /* the instruction in hand */
    value *top;
    unsigned budget;
};

/* A digit or a '|', an instruction that takes the number, and a called ",r". */
enum { LONGEST_FOLD = 4 };

INLINE bool advance(struct registers *now, unsigned cells, unsigned steps)
{
    now->next += cells;
    now->budget -= steps;
    return true;
}

INLINE void save(struct machine *m, const struct registers *now)
{
    struct c3 *vm = machine_vm(m);
    vm->next = now->next;
    vm->top = now->top;
    m->budget = now->budget;
}

/* A variable is set by calling a line that starts ",r", so such a call is taken in one move. */
INLINE bool store_by_call(struct machine *m, struct registers *now, unsigned line)
{
    struct c3 *vm = machine_vm(m);
    const uint8_t *callee = grid_line(&vm->grid, line);
    if (callee[0] != ',' || callee[1] != 'r' || now->top == vm->bottom)
        return false;
    c3_store(m, line, now->top[-1]);
    c3_note_jump(vm, callee + 1);
    return advance(now, 1, 3);
}

INLINE bool has_room(const struct c3 *vm, const struct registers *now)
{
    return now->top != vm->ceiling;
}

INLINE bool go_to(struct c3 *vm, struct registers *now, unsigned line, unsigned column)
{
    if (line >= vm->grid.lines || (column > 0 && column > grid_length(&vm->grid, line)))
        return false;
    c3_note_jump(vm, now->next);
    vm->line = line;
    now->next = grid_line(&vm->grid, line) + column;
    return advance(now, 0, 1);
}

INLINE bool go_in_column(struct c3 *vm, struct registers *now, unsigned line)
{
    return go_to(vm, now, line, (unsigned)(now->next - grid_line(&vm->grid, vm->line)));
}

INLINE bool call(struct c3 *vm, struct registers *now, unsigned line)
{
    if (vm->calls.capacity - vm->calls.length < sizeof(struct call))
        return false;
    *(struct call *)((uint8_t *)vm->calls.data + vm->calls.length) =
        (struct call){vm->line, now->next + 1};
    vm->calls.length += (unsigned)sizeof(struct call);
    return go_to(vm, now, line, 0);
}

INLINE bool run_return(struct c3 *vm, struct registers *now)
{
    if (vm->calls.length == 0)
        return false;
    c3_note_jump(vm, now->next);
    now->next = c3_return(vm);
    return advance(now, 0, 1);
}

/*
 * Most numbers are written as text and used at once, so no string is made for them. This runs the
 * instruction in hand as if that text were on the stack, which has room for it.
 */
INLINE bool use_number(struct machine *m, struct registers *now, unsigned number)
{
    struct c3 *vm = machine_vm(m);
    uint8_t op = *now->next;
    if (op == 'i') {
        *now->top++ = integer_of((cpu_int)number);
        return advance(now, 1, 1);
    }
    if (number >= vm->grid.lines)
        return false;
    if (op == '=') {
        *now->top++ = value_retain(vm->slots[number]);
        return advance(now, 1, 1);
    }
    if (op == 'J')
        return go_to(vm, now, number, 0);
    return op == 'c' && (store_by_call(m, now, number) || call(vm, now, number));
}

INLINE bool run_literal(struct machine *m, struct registers *now)
{
    uint8_t c = now->next[1];
    if (!has_room(machine_vm(m), now) || c >= GRID_WIDE)
        return false;
    advance(now, 2, 1);
    if (!is_digit(c) || !use_number(m, now, c - (unsigned)'0'))
        *now->top++ = value_of_char(c);
    return true;
}

/* Unlike the others, this may do a part of its work, and leave the rest in feed mode. */
INLINE bool run_feed(struct machine *m, struct registers *now)
{
    struct c3 *vm = machine_vm(m);
    advance(now, 1, 1);
    while (*now->next == ':' && vm->literals) {
        const struct literal *literal = literal_at(vm, now->next);
        if (literal->opening != now->next || literal->steps + LONGEST_FOLD >= now->budget ||
            !has_room(vm, now))
            break;
        advance(now, literal->steps, literal->steps);
        bool leaves = *now->next == '|' && advance(now, 1, 1);
        if (!leaves || literal->number == NO_NUMBER || !use_number(m, now, literal->number))
            *now->top++ = value_retain(literal->string);
        if (leaves)
            return true;
    }
    vm->feed = FEED_STEPPING;
    return false;
}

INLINE const struct string *as_string(value v)
{
    const struct string *string = (const struct string *)v;
    return value_is_boxed(v) && string->box.kind == KIND_STRING ? string : NULL;
}

INLINE bool run_to_integer(struct registers *now, value top)
{
    int exponent = 0;
    if (!value_is_packed_double(top))
        return false;
    binary64 x = value_unpack_double(top);
    uint64_t significand = binary64_split(x, &exponent);
    if (exponent > 0 || exponent <= -64)
        return false;
    now->top[-1] = integer_of((cpu_int)(significand >> -exponent) * (x & BINARY64_SIGN ? -1 : 1));
    return advance(now, 1, 1);
}

/* Takes only what goes straight into the sink's buffer. A board's is seldom worth the code. */
INLINE bool run_print(struct machine *m, struct registers *now, value top)
{
    struct sink *out = &m->channel->out;
    if (out->end - out->next <= DOUBLE_TEXT_MAX || !LARGE_CPU)
        return false;
    const struct string *string = as_string(top);
    uint8_t *next = out->next;
    if (integer_is_small(top) && integer_small(top) >= 0)
        next = digits_write(next, (cpu_uint)integer_small(top));
    else if (value_is_char(top) && value_char(top) < GRID_WIDE)
        *next++ = (uint8_t)value_char(top);
    else if (string && string->box.length < (size_t)(out->end - next))
        next = (uint8_t *)memcpy(next, string->bytes, string->box.length) + string->box.length;
    else if (!value_is_packed_double(top) ||
             !(next = c3_double_write(next, value_unpack_double(top))))
        return false;
    if (!m->job->options.upstream)
        *next++ = '\n';
    out->next = next;
    return advance(now, 1, 1);
}

/* Whether it is a number that needs no box. */
INLINE bool is_plain_number(value v)
{
    return integer_is_small(v) || value_is_packed_double(v);
}

INLINE binary64 plain_double(value v)
{
    return integer_is_small(v) ? binary64_of_integer(integer_small(v)) : value_unpack_double(v);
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

INLINE bool run_on_integers(struct registers *now, bool multiply)
{
    value *second = now->top - 2;
    cpu_int a = integer_small(second[0]);
    cpu_int b = integer_small(second[1]);
    cpu_int result = a + b;
    if ((multiply && product_overflows(a, b, &result)) || !fits_small(result))
        return false;
    *second = integer_of(result);
    now->top--;
    return advance(now, 1, 1);
}

INLINE bool run_arithmetic(struct machine *m, struct registers *now, bool multiply)
{
    const struct c3 *vm = machine_vm(m);
    value *second = now->top - 2;
    if (now->top - vm->bottom < 2)
        return false;
    if (integer_is_small(second[0] & second[1]))
        return run_on_integers(now, multiply);
    if (LARGE_CPU && is_plain_number(second[0]) && is_plain_number(second[1]))
        return give_double(now, 2,
                           (multiply ? binary64_multiply : binary64_add)(plain_double(second[1]),
                                                                         plain_double(second[0])));
    advance(now, 1, 1);
    save(m, now);
    *second = (multiply ? c3_multiply : c3_add)(m, second[1], second[0]);
    now->top--;
    return true;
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
        value_release(m, top);
    } else if (op == ',') {
        c3_store(m, vm->line, top);
    } else if (op == '.') {
        return run_print(m, now, top);
    } else if (op == 'i') {
        return run_to_integer(now, top);
    } else if (op == 'd' && has_room(vm, now)) {
        *now->top++ = value_retain(top);
    } else if (op == '-' && integer_is_small(top)) {
        now->top[-1] = integer_of(-integer_small(top));
    } else if (op == '-' && value_is_packed_double(top)) {
        return give_double(now, 1, value_unpack_double(top) ^ BINARY64_SIGN);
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

/* Each instruction jumps to the next by itself, which spares a branch or two at every step. */
#define GO_ON_IF(done)                                                                             \
    if (!(done) || now.budget <= LONGEST_FOLD)                                                     \
        goto leave;                                                                                \
    goto *(&&leave + handlers[*now.next])
/* NOLINTNEXTLINE(bugprone-macro-parentheses): a label cannot have them */
#define HANDLER(label) ((code_offset)(&&label - &&leave))

/* The command may be built without optimisation, which makes the function far longer. */
#if __STDC_HOSTED__
typedef int32_t code_offset;
#else
typedef int16_t code_offset;
#endif

ON_A_CACHE_LINE void c3_run_quickly(struct machine *m)
{
    static const code_offset handlers[GRID_STOP + 1] = {
        [':'] = HANDLER(literal),       ['>'] = HANDLER(feed),     ['+'] = HANDLER(add),
        ['*'] = HANDLER(multiply),      ['/'] = HANDLER(discard),  ['d'] = HANDLER(duplicate),
        ['-'] = HANDLER(negate),        ['&'] = HANDLER(invert),   ['.'] = HANDLER(print),
        ['i'] = HANDLER(to_integer),    ['x'] = HANDLER(branch),   [','] = HANDLER(store),
        ['v'] = HANDLER(down),          ['k'] = HANDLER(up),       ['V'] = HANDLER(next_line),
        ['K'] = HANDLER(previous_line), ['r'] = HANDLER(end_call), [' '] = HANDLER(blank),
    };
    struct c3 *vm = machine_vm(m);
    struct registers now = {vm->next, vm->top, m->budget};
    GO_ON_IF(true);
literal:
    GO_ON_IF(run_literal(m, &now));
feed:
    GO_ON_IF(run_feed(m, &now));
add:
    GO_ON_IF(run_arithmetic(m, &now, false));
multiply:
    GO_ON_IF(run_arithmetic(m, &now, true));
discard:
    GO_ON_IF(run_on_top(m, &now, '/'));
duplicate:
    GO_ON_IF(run_on_top(m, &now, 'd'));
negate:
    GO_ON_IF(run_on_top(m, &now, '-'));
invert:
    GO_ON_IF(run_on_top(m, &now, '&'));
print:
    GO_ON_IF(run_on_top(m, &now, '.'));
to_integer:
    GO_ON_IF(run_on_top(m, &now, 'i'));
branch:
    GO_ON_IF(run_on_top(m, &now, 'x'));
store:
    GO_ON_IF(run_on_top(m, &now, ','));
down:
    GO_ON_IF(go_in_column(vm, &now, vm->line + 1));
up:
    GO_ON_IF(go_in_column(vm, &now, vm->line - 1));
next_line:
    GO_ON_IF(go_to(vm, &now, vm->line + 1, 0));
previous_line:
    GO_ON_IF(go_to(vm, &now, vm->line - 1, 0));
end_call:
    GO_ON_IF(run_return(vm, &now));
blank:
    GO_ON_IF(advance(&now, 1, 1));
leave:
    save(m, &now);
}
