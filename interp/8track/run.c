/* The rules, a step at a time. blocks.c takes most steps faster, and leaves the rest here. */
#include "interp/8track/8track.h"

/* Fails on the cell that has just passed under the head. The format takes its character. */
static _Noreturn void fail(struct machine *m, const struct message *format)
{
    const struct track8 *vm = machine_vm(m);
    machine_fail(m, format, (int)vm->cells[vm->column - 1]);
}

/* The top of the stack, which must hold that many values. */
static uint32_t *need(struct machine *m, unsigned count)
{
    const struct track8 *vm = machine_vm(m);
    if (vm->top - vm->bottom < (ptrdiff_t)count)
        fail(m, MESSAGE("too few values on the stack for '%c'"));
    return vm->top - 1;
}

static uint32_t pop(struct machine *m)
{
    struct track8 *vm = machine_vm(m);
    vm->top = need(m, 1);
    return *vm->top;
}

/* The stack grows as far as the options allow, and then drops what is pushed. */
static void push(struct machine *m, uint32_t value)
{
    struct track8 *vm = machine_vm(m);
    unsigned depth = (unsigned)(vm->top - vm->bottom);
    if (depth == m->job->options.stack_size)
        return;
    if (vm->top == vm->ceiling) {
        unsigned room = smaller(depth + depth / 2 + 8, m->job->options.stack_size);
        vm->bottom = machine_resize(m, vm->bottom, room * sizeof *vm->bottom);
        vm->ceiling = vm->bottom + room;
        vm->top = vm->bottom + depth;
    }
    *vm->top++ = value;
}

static void step_in_text(struct machine *m, uint32_t c)
{
    struct track8 *vm = machine_vm(m);
    bool closes = c == '"' || c == '`';
    bool escaped = vm->escaped;
    vm->escaped = !escaped && c == '\\';
    if (escaped && track8_unescape(c) == 0)
        fail(m, MESSAGE("unknown escape '\\%c'"));
    if (!escaped && closes) {
        sink_bytes(channel_choose(m->channel, c == '`'), vm->text.data, vm->text.length);
        vm->text.length = 0;
        vm->mode = 0;
    } else if (!vm->escaped) {
        buffer_add_char(m, &vm->text, escaped ? track8_unescape(c) : c);
    }
}

unsigned track8_named_track(struct machine *m)
{
    const struct options *options = &m->job->options;
    const struct track8 *vm = machine_vm(m);
    unsigned track = vm->number + vm->numbering;
    if (!track8_has_track(options, track)) {
        m->meant_upstream = WITH_HELP && vm->number == 0 && !options->upstream;
        machine_fail(m, MESSAGE("there is no program %u"), (unsigned)vm->number);
    }
    return track;
}

static void finish_number(struct machine *m)
{
    struct track8 *vm = machine_vm(m);
    if (vm->digits == NO_DIGITS)
        fail(m, MESSAGE("no digits before '%c'"));
    if (vm->digits == TOO_MANY_DIGITS)
        fail(m, MESSAGE("the number before '%c' is above 2^32 - 1"));

    if (vm->mode == '>') {
        push(m, vm->number);
    } else if (vm->mode == '|') {
        push(m, track8_track(vm, track8_named_track(m))[vm->column - 1]);
    } else {
        need(m, 1);
        unsigned track = track8_named_track(m);
        track8_note_store(vm, track, vm->column - 1);
        uint32_t *cells = track8_writable_track(m, track);
        cells[vm->column - 1] = pop(m);
        vm->cells = track8_track(vm, vm->track);
    }
    vm->mode = 0;
}

static void step_in_number(struct machine *m, uint32_t c)
{
    struct track8 *vm = machine_vm(m);
    if (c == '.') {
        finish_number(m);
        return;
    }
    if (!is_digit(c))
        fail(m, MESSAGE("expected a digit or '.', not '%c'"));
    if (vm->digits != TOO_MANY_DIGITS)
        vm->digits = vm->number > (UINT32_MAX - (c - '0')) / 10 ? TOO_MANY_DIGITS : SOME_DIGITS;
    vm->number = vm->number * 10 + (c - '0');
}

static void change_track(struct machine *m, bool down)
{
    struct track8 *vm = machine_vm(m);
    unsigned track = down ? vm->track + 1 : vm->track - 1;
    if (track >= m->job->options.programs) {
        vm->column--;
        machine_end(m);
    }
    vm->track = track;
    vm->cells = track8_track(vm, track);
}

static void run_arithmetic(struct machine *m, uint32_t op)
{
    uint32_t *top = need(m, 2);
    if (op == '%' && top[-1] == 0)
        fail(m, MESSAGE("'%c' divides by zero"));
    top[-1] = track8_calculate(op, top[0], top[-1]);
    pop(m);
}

static void step_in_main(struct machine *m, uint32_t op)
{
    struct track8 *vm = machine_vm(m);
    if (op == '>' || op == '|' || op == ']' || op == '"') {
        vm->mode = (uint8_t)op;
        vm->digits = NO_DIGITS;
        vm->number = 0;
    } else if (op == 'd' || op == 'D') {
        uint32_t number = pop(m);
        sink_decimal(channel_choose(m->channel, op == 'D'), number);
    } else if (op == '+' || op == '-' || op == '*' || op == '%' || op == '=') {
        run_arithmetic(m, op);
    } else if (op == '#' || op == '^') {
        change_track(m, op == '#');
    } else if (op == '\\' || op == '/') {
        if (pop(m) != 0)
            change_track(m, op == '\\');
    } else if (op == '~') {
        push(m, *need(m, 1));
    } else if (op == '!') {
        push(m, pop(m) == 0);
    } else if (op == ',') {
        vm->top -= vm->top != vm->bottom;
    } else if (!track8_is_blank(op)) {
        fail(m, MESSAGE("unknown instruction '%c'"));
    }
}

static void step(struct machine *m)
{
    struct track8 *vm = machine_vm(m);
    uint32_t c = vm->cells[vm->column++];
    m->budget--;
    if (!unicode_is_scalar(c))
        machine_fail(m, MESSAGE("%lld is not a Unicode character"), (long long)c);
    if (vm->mode == 0)
        step_in_main(m, c);
    else if (vm->mode == '"')
        step_in_text(m, c);
    else
        step_in_number(m, c);
    if (vm->column == vm->width)
        vm->column = 0;
}

void track8_run(struct machine *m)
{
    struct track8 *vm = machine_vm(m);
    while (m->budget > 0) {
        if (vm->plain_steps == 0 && vm->mode == 0)
            track8_run_blocks(m);
        if (m->budget > 0) {
            vm->plain_steps -= vm->plain_steps > 0;
            step(m);
        }
    }
}
