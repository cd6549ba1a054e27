/* The rules, a step at a time. quick.c takes the common steps faster, and leaves the rest to this.
 */
#include "interp/3c/3c.h"

enum group {
    NOTHING,
    LITERAL,
    FEED,
    DUPLICATE,
    DISCARD,
    ARITHMETIC,
    CONVERSION,
    STORE,
    LINE_NUMBER,
    PRINT,
    INPUT,
    BRANCH,
    DOWN,
    UP,
    RETURN,
    QUIT,
    UPSTREAM,
    OFF_THE_LINE
};

static const uint8_t groups[GRID_STOP + 1] = {
    [':'] = LITERAL,
    ['>'] = FEED,
    ['d'] = DUPLICATE,
    ['/'] = DISCARD,
    ['+'] = ARITHMETIC,
    ['*'] = ARITHMETIC,
    ['-'] = CONVERSION,
    ['&'] = CONVERSION,
    ['i'] = CONVERSION,
    ['a'] = CONVERSION,
    [','] = STORE,
    ['='] = LINE_NUMBER,
    ['c'] = LINE_NUMBER,
    ['j'] = LINE_NUMBER,
    ['J'] = LINE_NUMBER,
    ['.'] = PRINT,
    ['_'] = INPUT,
    ['x'] = BRANCH,
    ['v'] = DOWN,
    ['V'] = DOWN,
    ['k'] = UP,
    ['K'] = UP,
    ['r'] = RETURN,
    ['q'] = QUIT,
    ['A'] = UPSTREAM,
    ['$'] = UPSTREAM,
    ['['] = UPSTREAM,
    [']'] = UPSTREAM,
    [GRID_STOP] = OFF_THE_LINE,
};

static NOINLINE void grow_stack(struct machine *m)
{
    struct c3 *vm = machine_vm(m);
    unsigned size = (unsigned)((size_t)(vm->top - vm->bottom) * sizeof(value));
    struct buffer stack = {vm->bottom, size, size};
    buffer_reserve(m, &stack, sizeof(value));
    vm->bottom = stack.data;
    vm->top = vm->bottom + size / sizeof(value);
    vm->ceiling = vm->bottom + stack.capacity / sizeof(value);
}

static void push(struct machine *m, value v)
{
    struct c3 *vm = machine_vm(m);
    if (UNLIKELY(vm->top == vm->ceiling))
        grow_stack(m);
    *vm->top++ = v;
}

static _Noreturn void fail_for_operands(struct machine *m)
{
    const struct c3 *vm = machine_vm(m);
    machine_fail(m, MESSAGE("too few values on the stack for '%c'"), vm->next[-1]);
}

/* An instruction leaves its operands on the stack until it cannot fail, so that they can be shown.
 */
INLINE void need(struct machine *m, unsigned count)
{
    const struct c3 *vm = machine_vm(m);
    if (UNLIKELY(vm->top - vm->bottom < (ptrdiff_t)count))
        fail_for_operands(m);
}

/* The top of the stack, in place. */
static value *peek(struct machine *m)
{
    const struct c3 *vm = machine_vm(m);
    need(m, 1);
    return vm->top - 1;
}

static value pop(struct machine *m)
{
    struct c3 *vm = machine_vm(m);
    vm->top = peek(m);
    return *vm->top;
}

/* The instructions in lower case keep the column. */
static void jump(struct machine *m, uint8_t op, unsigned line)
{
    static const uint8_t nowhere = GRID_STOP;
    struct c3 *vm = machine_vm(m);
    const struct grid *grid = &vm->grid;
    if (LIKELY(line < grid->lines)) {
        unsigned column = op >= 'a' ? (unsigned)(vm->next - 1 - grid_line(grid, vm->line)) : 0;
        if (LIKELY(column == 0 || column <= grid_length(grid, line))) {
            c3_note_jump(vm, vm->next - 1);
            vm->line = line;
            vm->next = grid_line(grid, line) + column;
            return;
        }
    }
    vm->lost_at = vm->next - 1;
    vm->next = &nowhere;
}

/* Runs =, c, j or J once its operand is known. */
static void use_line(struct machine *m, uint8_t op, unsigned line)
{
    struct c3 *vm = machine_vm(m);
    if (op == '=') {
        if (line >= vm->grid.lines)
            machine_fail(m, MESSAGE("no such line: the last is %u"), vm->grid.lines - 1);
        push(m, value_retain(vm->slots[line]));
        return;
    }
    if (op == 'c') {
        struct call *frame = buffer_extend(m, &vm->calls, sizeof *frame);
        *frame = (struct call){vm->line, vm->next};
        op = 'J';
    }
    jump(m, op, line);
}

static void push_text(struct machine *m)
{
    enum { LARGEST_KEPT = 64 };
    struct c3 *vm = machine_vm(m);
    value string = c3_string_from_bytes(m, vm->text.data, vm->text.length);
    vm->text.length = 0;
    if (vm->text.capacity > LARGEST_KEPT)
        buffer_free(m, &vm->text);
    push(m, string);
}

static _Noreturn void fail_fetch(struct machine *m)
{
    const struct c3 *vm = machine_vm(m);
    if (vm->lost_at)
        machine_fail(m, MESSAGE("'%c' leads past the end of the line or the program"),
                     *vm->lost_at);
    machine_fail(m, MESSAGE("ran past the end of the line"));
}

static void run_feed(struct machine *m)
{
    struct c3 *vm = machine_vm(m);
    while (vm->feed != FEED_OFF && m->budget > 0) {
        m->budget--;
        const uint8_t *cell = vm->next++;
        if (*cell == GRID_STOP)
            fail_fetch(m);
        if (vm->feed == FEED_STEPPING) {
            vm->feed = *cell == ':' ? FEED_LOADING : *cell == '|' ? FEED_OFF : FEED_STEPPING;
        } else if (*cell == ':') {
            vm->feed = FEED_STEPPING;
            push_text(m);
            c3_keep_literal(m, cell, vm->top[-1]);
        } else {
            buffer_add_char(m, &vm->text, grid_char(&vm->grid, cell));
        }
    }
}

/* The instructions. */

static void run_literal(struct machine *m)
{
    struct c3 *vm = machine_vm(m);
    /* There is always a next cell, if only the line's end. */
    push(m, value_of_char(grid_char(&vm->grid, vm->next++)));
}

static void run_line_number(struct machine *m, uint8_t op)
{
    integer n = c3_to_integer(m, *peek(m));
    pop(m);
    integer_release(m, n);
    use_line(m, op, integer_index(n));
}

static void run_return(struct machine *m)
{
    struct c3 *vm = machine_vm(m);
    if (vm->calls.length == 0)
        machine_fail(m, MESSAGE("there is no call to return from"));
    c3_note_jump(vm, vm->next - 1);
    vm->next = c3_return(vm);
}

static void run_arithmetic(struct machine *m, uint8_t op)
{
    struct c3 *vm = machine_vm(m);
    need(m, 2);
    value *second = vm->top - 2;
    *second = op == '*' ? c3_multiply(m, second[1], *second) : c3_add(m, second[1], *second);
    vm->top--;
}

static void run_conversion(struct machine *m, uint8_t op)
{
    value *top = peek(m);
    if (op == '-')
        *top = c3_negate(m, *top);
    else if (op == 'i')
        *top = c3_to_integer(m, *top);
    else if (MAY_HAVE("&") && op == '&')
        *top = c3_invert(m, *top);
    else
        *top = c3_to_code(m, *top);
}

static void run_print(struct machine *m)
{
    c3_print(m, &m->channel->out, *peek(m));
    if (!m->job->options.upstream)
        sink_byte(&m->channel->out, '\n');
}

static void run_input(struct machine *m)
{
    struct c3 *vm = machine_vm(m);
    struct buffer *text = &vm->text;
    int32_t c = 0;
    /* While input is awaited, the `_` is still to run. */
    for (;;) {
        vm->next--;
        c = machine_read(m);
        vm->next++;
        if (c == INPUT_END || c == '\n')
            break;
        buffer_add_char(m, text, (uint32_t)c);
    }
    if (c == INPUT_END && text->length == 0)
        machine_fail(m, MESSAGE("no more input"));
    if (c == '\n' && text->length > 0 && ((uint8_t *)text->data)[text->length - 1] == '\r')
        text->length--;
    push_text(m);
}

/* Those that the author added after the text that we follow. */
static void run_upstream(struct machine *m, uint8_t op)
{
    value *top = peek(m);
    if (op == 'A') {
        unsigned code = integer_index(*top);
        if (!unicode_is_scalar(code))
            machine_fail(m, MESSAGE("the top is not a Unicode character code"));
        *top = value_of_char(code);
        return;
    }
    *top = c3_to_string(m, *top);
    if (op != '$') {
        *top = c3_string_rotate(m, *top, op == '[');
        return;
    }
    value v = pop(m);
    struct text text;
    c3_string_text(&text, v);
    machine_work(m, text.length);
    for (unsigned i = 0; i < text.length;) {
        uint32_t c = 0;
        i += (unsigned)utf8_decode(text.bytes + i, text.length - i, &c);
        push(m, value_of_char(c));
    }
    c3_release(m, v);
}

void c3_run(struct machine *m)
{
    struct c3 *vm = machine_vm(m);
    while (m->budget > 0) {
        if (vm->feed == FEED_OFF)
            c3_run_quickly(m);
        if (vm->feed != FEED_OFF) {
            run_feed(m);
            continue;
        }
        m->budget--;
        uint8_t op = *vm->next++;
        switch ((enum group)groups[op]) {
        case NOTHING:
            break;
        case LITERAL:
            run_literal(m);
            break;
        case FEED:
            vm->feed = FEED_STEPPING;
            break;
        case DUPLICATE:
            push(m, value_retain(*peek(m)));
            break;
        case DISCARD:
            c3_release(m, pop(m));
            break;
        case ARITHMETIC:
            run_arithmetic(m, op);
            break;
        case CONVERSION:
            run_conversion(m, op);
            break;
        case STORE:
            c3_store(m, vm->line, *peek(m));
            break;
        case LINE_NUMBER:
            run_line_number(m, op);
            break;
        case PRINT:
            run_print(m);
            break;
        case INPUT:
            if (MAY_HAVE("_"))
                run_input(m);
            break;
        case BRANCH:
            if (c3_is_zero(*peek(m)))
                jump(m, op, vm->line + 1);
            break;
        case DOWN:
            jump(m, op, vm->line + 1);
            break;
        case UP:
            jump(m, op, vm->line - 1);
            break;
        case RETURN:
            run_return(m);
            break;
        case UPSTREAM:
            if (m->job->options.upstream)
                run_upstream(m, op);
            else if (WITH_HELP)
                m->meant_upstream = true;
            break;
        case QUIT:
            vm->next--;
            machine_end(m);
        case OFF_THE_LINE:
            fail_fetch(m);
        default:
            __builtin_unreachable();
        }
    }
}
