#include "interp/3c/3c.h"

static NOINLINE void grow_stack(struct machine *m, struct walker *vm)
{
    unsigned size = (unsigned)((size_t)(vm->top - vm->bottom) * sizeof(value));
    struct buffer stack = {vm->bottom, size, size};
    buffer_reserve(m, &stack, sizeof(value));
    vm->bottom = stack.data;
    vm->top = vm->bottom + size / sizeof(value);
    vm->ceiling = vm->bottom + stack.capacity / sizeof(value);
}

static void push(struct machine *m, struct walker *vm, value v)
{
    if (UNLIKELY(vm->top == vm->ceiling))
        grow_stack(m, vm);
    *vm->top++ = v;
}

static _Noreturn void fail_underflow(struct machine *m, const struct walker *vm)
{
    machine_fail(m, "too few values on the stack for '%c'", vm->next[-1]);
}

/* The top of the stack, in place. */
INLINE value *peek(struct machine *m, struct walker *vm)
{
    if (UNLIKELY(vm->top == vm->bottom))
        fail_underflow(m, vm);
    return vm->top - 1;
}

INLINE value pop(struct machine *m, struct walker *vm)
{
    vm->top = peek(m, vm);
    return *vm->top;
}

/* Programs spell most numbers as one digit, so that case is kept short. */
INLINE integer to_integer(struct machine *m, value v)
{
    if (LIKELY(value_is_char(v) && is_digit((uint32_t)(v >> 2))))
        return integer_of((intptr_t)(v >> 2) - '0');
    return value_to_integer(m, v);
}

/* Returns a number past the last line if the value names none. */
static unsigned pop_line_number(struct machine *m, struct walker *vm)
{
    integer n = to_integer(m, pop(m, vm));
    if (LIKELY(integer_is_small(n) && (uintptr_t)integer_small(n) < vm->grid.lines))
        return (unsigned)integer_small(n);
    integer_release(m, n);
    return vm->grid.lines;
}

static void jump(struct walker *vm, unsigned line, bool keep_column)
{
    static const uint8_t nowhere = GRID_STOP;
    const struct grid *grid = &vm->grid;
    unsigned column = keep_column ? (unsigned)(vm->next - 1 - grid_line(grid, vm->line)) : 0;
    if (LIKELY(line < grid->lines && column <= grid_length(grid, line))) {
        vm->line = line;
        vm->next = grid_line(grid, line) + column;
    } else {
        vm->lost_where = line < grid->lines ? "past the end of a line" : "outside the program";
        vm->lost_at = vm->next - 1;
        vm->next = &nowhere;
    }
}

static _Noreturn void fail_fetch(struct machine *m, const struct walker *vm)
{
    if (vm->lost_at)
        machine_fail(m, "'%c' went %s", *vm->lost_at, vm->lost_where);
    machine_fail(m, "ran past the end of the line");
}

static void push_text(struct machine *m, struct walker *vm)
{
    enum { LARGEST_KEPT = 64 };
    value string = string_from_bytes(m, vm->text.data, vm->text.length);
    vm->text.length = 0;
    if (vm->text.capacity > LARGEST_KEPT)
        buffer_free(m, &vm->text);
    push(m, vm, string);
}

static NOINLINE void run_feed(struct machine *m, struct walker *vm)
{
    while (vm->feed != FEED_OFF && m->budget > 0) {
        m->budget--;
        const uint8_t *cell = vm->next++;
        if (*cell == GRID_STOP)
            fail_fetch(m, vm);
        if (vm->feed == FEED_STEPPING) {
            vm->feed = *cell == ':' ? FEED_LOADING : *cell == '|' ? FEED_OFF : FEED_STEPPING;
        } else if (*cell == ':') {
            vm->feed = FEED_STEPPING;
            push_text(m, vm);
        } else if (*cell < GRID_WIDE && vm->text.length < vm->text.capacity) {
            ((uint8_t *)vm->text.data)[vm->text.length++] = *cell;
        } else {
            buffer_add_char(m, &vm->text, grid_char(&vm->grid, cell));
        }
    }
}

/* Returns false if the rest of the line has yet to come. */
static NOINLINE bool read_line(struct machine *m, struct walker *vm)
{
    struct buffer *text = &vm->text;
    int32_t c = 0;
    while ((c = machine_read(m)) >= 0 && c != '\n')
        buffer_add_char(m, text, (uint32_t)c);
    if (c == INPUT_WAIT)
        return false;
    if (c == INPUT_END && text->length == 0)
        machine_fail(m, "no more input");
    if (c == '\n' && text->length > 0 && ((uint8_t *)text->data)[text->length - 1] == '\r')
        text->length--;
    push_text(m, vm);
    return true;
}

/* The instructions that the author added after the text that we follow. */
static NOINLINE void run_upstream(struct machine *m, struct walker *vm, uint8_t op)
{
    value v = pop(m, vm);
    if (op == 'A') {
        uintptr_t code = (uintptr_t)integer_small(v);
        if (!integer_is_small(v) || code > UINT32_MAX / 2 || !unicode_is_scalar((uint32_t)code))
            machine_fail(m, "'A' needs the code of a Unicode character");
        push(m, vm, value_of_char((uint32_t)code));
        return;
    }
    v = value_to_string(m, v);
    if (op != '$') {
        push(m, vm, string_rotate(m, v, op == '['));
        return;
    }
    struct text text;
    string_text(&text, v);
    machine_work(m, text.length);
    for (unsigned i = 0; i < text.length;) {
        uint32_t c = 0;
        i += (unsigned)utf8_decode(text.bytes + i, text.length - i, &c);
        push(m, vm, value_of_char(c));
    }
    value_release(m, v);
}

static void call(struct machine *m, struct walker *vm)
{
    unsigned line = pop_line_number(m, vm);
    struct call *frame = buffer_extend(m, &vm->calls, sizeof *frame);
    *frame = (struct call){vm->line, vm->next};
    jump(vm, line, false);
}

static void return_from_call(struct machine *m, struct walker *vm)
{
    if (vm->calls.length == 0)
        machine_fail(m, "there is no call to return from");
    vm->calls.length -= (unsigned)sizeof(struct call);
    const struct call *frame = (struct call *)((uint8_t *)vm->calls.data + vm->calls.length);
    vm->line = frame->line;
    vm->next = frame->next;
}

static void calculate(struct machine *m, struct walker *vm, bool multiply)
{
    value top = pop(m, vm);
    value *second = peek(m, vm);
    if (integer_is_small(top & *second))
        *second = multiply ? integer_multiply(m, top, *second) : integer_add(m, top, *second);
    else
        *second = multiply ? value_multiply(m, top, *second) : value_add(m, top, *second);
}

enum state walker_run(struct machine *m)
{
    struct walker *vm = m->vm;
    run_feed(m, vm);
    while (m->budget > 0) {
        m->budget--;
        uint8_t op = *vm->next++;
        value *top = NULL;
        unsigned line = 0;
        switch (op) {
        case ':':
            /* There is always a next cell, if only the line's end. */
            vm->next++;
            push(m, vm,
                 value_of_char(LIKELY(vm->next[-1] != GRID_WIDE)
                                   ? vm->next[-1]
                                   : grid_char(&vm->grid, vm->next - 1)));
            break;
        case '>':
            vm->feed = FEED_STEPPING;
            run_feed(m, vm);
            break;
        case 'd':
            push(m, vm, value_retain(*peek(m, vm)));
            break;
        case '/':
            value_release(m, pop(m, vm));
            break;
        case '+':
        case '*':
            calculate(m, vm, op == '*');
            break;
        case '-':
            top = peek(m, vm);
            *top =
                integer_is_small(*top) ? integer_of(-integer_small(*top)) : value_negate(m, *top);
            break;
        case '&':
            top = peek(m, vm);
            *top = value_invert(m, *top);
            break;
        case 'i':
            top = peek(m, vm);
            *top = to_integer(m, *top);
            break;
        case 'a':
            top = peek(m, vm);
            *top = value_to_code(m, *top);
            break;
        case ',':
            top = peek(m, vm);
            value_release(m, vm->slots[vm->line]);
            vm->slots[vm->line] = value_retain(*top);
            break;
        case '=':
            line = pop_line_number(m, vm);
            if (line == vm->grid.lines)
                machine_fail(m, "no such line: the last is %u", line - 1);
            *vm->top++ = value_retain(vm->slots[line]);
            break;
        case '.':
            value_print(m, &m->channel->out, *peek(m, vm));
            if (!m->job->options.upstream)
                sink_byte(&m->channel->out, '\n');
            break;
        case '_':
            if (read_line(m, vm))
                break;
            vm->next--;
            m->budget++;
            return STATE_NEEDS_INPUT;
        case 'x':
            if (value_is_zero(*peek(m, vm)))
                jump(vm, vm->line + 1, true);
            break;
        case 'v':
        case 'V':
            jump(vm, vm->line + 1, op == 'v');
            break;
        case 'k':
        case 'K':
            jump(vm, vm->line - 1, op == 'k');
            break;
        case 'j':
        case 'J':
            jump(vm, pop_line_number(m, vm), op == 'j');
            break;
        case 'c':
            call(m, vm);
            break;
        case 'r':
            return_from_call(m, vm);
            break;
        case 'q':
            vm->next--;
            return STATE_ENDED;
        case 'A':
        case '$':
        case '[':
        case ']':
            if (m->job->options.upstream)
                run_upstream(m, vm, op);
            break;
        case GRID_STOP:
            fail_fetch(m, vm);
        default:
            break;
        }
    }
    return STATE_RUNNING;
}
