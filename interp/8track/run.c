/*
 * Every step moves the head one cell to the right, whatever else it does. So the engine counts no
 * steps: it sweeps to the end of the tape or of the budget, and charges for the distance.
 */
#include "interp/8track/8track.h"

/* Brings the machine up to date before anything that can fail. `column` is past the cell run. */
static void charge(struct machine *m, unsigned column)
{
    struct cartridge *vm = machine_vm(m);
    m->budget -= column - vm->column;
    vm->column = column;
}

/* Fails on the cell before `column`. The format takes that cell's character. */
static _Noreturn void fail(struct machine *m, unsigned column, const char *format)
{
    const struct cartridge *vm = machine_vm(m);
    uint32_t cell = vm->cells[column - 1];
    charge(m, column);
    if (!unicode_is_scalar(cell))
        machine_fail(m, PACKED("%u is not a Unicode character"), (unsigned)cell);
    machine_fail(m, format, (int)cell);
}

static void write_output(struct machine *m, bool to_stderr, const uint32_t *number)
{
    struct cartridge *vm = machine_vm(m);
    struct channel *channel = m->channel;
    if (to_stderr) {
        channel->flush(channel);
        channel->to_stderr = true;
    }
    if (number)
        print(&channel->out, "%u", (unsigned)*number);
    else
        sink_bytes(&channel->out, vm->text.data, vm->text.length);
    vm->text.length = 0;
    if (to_stderr) {
        channel->flush(channel);
        channel->to_stderr = false;
    }
}

/* Runs print mode from `column` to its close or to `end`, and returns where it stopped. */
static NOINLINE unsigned run_print_mode(struct machine *m, unsigned column, unsigned end)
{
    struct cartridge *vm = machine_vm(m);
    vm->mode = '"';
    while (column != end) {
        uint32_t c = vm->cells[column++];
        bool closes = c == '"' || c == '`';
        if (vm->escaped) {
            vm->escaped = false;
            if (c == 'n')
                c = '\n';
            else if (!closes && c != '\\')
                fail(m, column, PACKED("unknown escape '\\%c'"));
        } else if (closes) {
            vm->mode = 0;
            write_output(m, c == '`', NULL);
            break;
        } else if (c == '\\') {
            vm->escaped = true;
            continue;
        }
        if (c < 0x80 && vm->text.length < vm->text.capacity) {
            ((uint8_t *)vm->text.data)[vm->text.length++] = (uint8_t)c;
        } else if (unicode_is_scalar(c)) {
            charge(m, column);
            buffer_add_char(m, &vm->text, c);
        } else {
            fail(m, column, "%c");
        }
    }
    return column;
}

/* Enlarges the full stack if the options allow it, and returns its top. */
static NOINLINE uint32_t *grow_stack(struct machine *m, unsigned column)
{
    struct cartridge *vm = machine_vm(m);
    unsigned depth = (unsigned)(vm->ceiling - vm->bottom);
    unsigned room = smaller(depth + depth / 2 + 8, m->job->options.stack_size);
    if (room > depth) {
        charge(m, column);
        vm->bottom = machine_resize(m, vm->bottom, room * sizeof *vm->bottom);
        vm->ceiling = vm->bottom + room;
    }
    return vm->bottom + depth;
}

INLINE uint32_t *push(struct machine *m, unsigned column, uint32_t *top, uint32_t value)
{
    const struct cartridge *vm = machine_vm(m);
    if (UNLIKELY(top == vm->ceiling) && (top = grow_stack(m, column)) == vm->ceiling)
        return top;
    *top = value;
    return top + 1;
}

/* Fails unless there is a value below `top`. */
INLINE void need(struct machine *m, unsigned column, const uint32_t *top)
{
    const struct cartridge *vm = machine_vm(m);
    if (UNLIKELY(top == vm->bottom))
        fail(m, column, PACKED("too few values on the stack for '%c'"));
}

/* Runs a number's mode from `column` to `end` or past its '.', and returns where it stopped. */
static NOINLINE unsigned run_number_mode(struct machine *m, unsigned column, unsigned end)
{
    struct cartridge *vm = machine_vm(m);
    while (column != end) {
        uint32_t c = vm->cells[column++];
        if (c == '.') {
            if (vm->digits == NO_DIGITS)
                fail(m, column, PACKED("no digits before '%c'"));
            if (vm->digits == TOO_MANY_DIGITS)
                fail(m, column, PACKED("the number before '%c' is above 4294967295"));
            vm->mode = 0;
            break;
        }
        if (!is_digit(c))
            fail(m, column, PACKED("expected a digit or '.', not '%c'"));
        if (vm->digits != TOO_MANY_DIGITS)
            vm->digits = vm->number > (UINT32_MAX - (c - '0')) / 10 ? TOO_MANY_DIGITS : SOME_DIGITS;
        vm->number = vm->number * 10 + (c - '0');
    }
    return column;
}

/* The cell under the head, which is before `column`, on the track that vm->number names. */
static uint32_t *named_cell(struct machine *m, unsigned column, bool to_write)
{
    const struct options *options = &m->job->options;
    struct cartridge *vm = machine_vm(m);
    uint32_t number = vm->number;
    unsigned track = options->upstream ? number + 1 : number - 1;
    if (UNLIKELY(track >= options->programs || (track == 0 && options->upstream))) {
        charge(m, column);
        machine_fail(m, PACKED("there is no program %u"), (unsigned)number);
    }
    uint32_t *cells = cartridge_track(vm, track);
    if (UNLIKELY(to_write && cells == vm->blank)) {
        charge(m, column);
        cells = cartridge_writable_track(m, track);
        vm->cells = cartridge_track(vm, vm->track);
    }
    return &cells[column - 1];
}

static void change_track(struct machine *m, unsigned column, uint32_t *top, bool down)
{
    struct cartridge *vm = machine_vm(m);
    unsigned track = down ? vm->track + 1 : vm->track - 1;
    if (UNLIKELY(track >= m->job->options.programs)) {
        charge(m, column);
        vm->column--;
        vm->top = top;
        machine_end(m);
    }
    vm->track = track;
    vm->cells = cartridge_track(vm, track);
}

/*
 * Reads a number whose mode began before `column`, into vm->number. Returns where it stopped, which
 * is past the '.' unless vm->mode is still set.
 */
INLINE unsigned read_number(struct machine *m, uint32_t op, unsigned column, unsigned end)
{
    enum { SAFE_DIGITS = 9 };
    struct cartridge *vm = machine_vm(m);
    if (LIKELY(vm->mode == 0)) {
        if (LIKELY(end == vm->width)) {
            const uint32_t *scan = vm->cells + column;
            uint32_t number = 0;
            uint32_t digit = 0;
            while ((digit = *scan++ - '0') < 10)
                number = number * 10 + digit;
            unsigned after = (unsigned)(scan - vm->cells);
            vm->number = number;
            if (LIKELY(digit == (uint32_t)('.' - '0') && after - column - 2 < SAFE_DIGITS))
                return after;
        }
        vm->mode = (uint8_t)op;
        vm->digits = NO_DIGITS;
        vm->number = 0;
    }
    return run_number_mode(m, column, end);
}

INLINE uint32_t calculate(struct machine *m, unsigned column, uint32_t op, uint32_t a, uint32_t b)
{
    if (op == '+')
        return a + b;
    if (op == '*')
        return a * b;
    if (op == '-')
        return a - b;
    if (op == '=')
        return a == b;
    if (b == 0)
        fail(m, column, PACKED("'%c' divides by zero"));
    return a / b;
}

/*
 * Runs the columns up to `end`. If that is the end of the tape, a run of blanks or a whole number
 * is taken in one move: the TRACK_END after each track stops the scan.
 */
static void sweep(struct machine *m, unsigned end)
{
    struct cartridge *vm = machine_vm(m);
    unsigned column = vm->column;
    uint32_t *top = vm->top;
    uint32_t value = 0;

    /* A mode that the last sweep left open is entered again by the character that began it. */
    for (uint32_t op = vm->mode ? vm->mode : vm->cells[column++];; op = vm->cells[column++]) {
        if (op == ' ') {
            if (LIKELY(end == vm->width)) {
                const uint32_t *scan = vm->cells + column;
                while (*scan++ == ' ')
                    continue;
                column = (unsigned)(scan - 1 - vm->cells);
            }
        } else if (op == '>' || op == '|' || op == ']') {
            column = read_number(m, op, column, end);
            if (UNLIKELY(vm->mode != 0))
                break;
            if (op == ']') {
                need(m, column, top);
                *named_cell(m, column, true) = *--top;
            } else {
                value = op == '>' ? vm->number : *named_cell(m, column, false);
                top = push(m, column, top, value);
            }
        } else if (op == '+' || op == '*' || op == '-' || op == '=' || op == '%') {
            need(m, column, top);
            need(m, column, --top);
            top[-1] = calculate(m, column, op, top[0], top[-1]);
        } else if (op == '~') {
            need(m, column, top);
            top = push(m, column, top, top[-1]);
        } else if (op == '#' || op == '^') {
            change_track(m, column, top, op == '#');
        } else if (op == '!') {
            need(m, column, top);
            top[-1] = top[-1] == 0;
        } else if (op == '\\' || op == '/') {
            need(m, column, top);
            if (*--top != 0)
                change_track(m, column, top, op == '\\');
        } else if (op == ',') {
            top -= top != vm->bottom;
        } else if (op == 'd' || op == 'D') {
            need(m, column, top);
            write_output(m, op == 'D', --top);
        } else if (op == '"') {
            column = run_print_mode(m, column, end);
        } else if (op != '\t' && op != '\0') {
            fail(m, column, PACKED("unknown instruction '%c'"));
        }
        if (column == end)
            break;
    }
    vm->top = top;
}

void cartridge_run(struct machine *m)
{
    struct cartridge *vm = machine_vm(m);
    while (m->budget > 0) {
        unsigned end = vm->column + smaller(vm->width - vm->column, m->budget);
        sweep(m, end);
        m->budget -= end - vm->column;
        vm->column = end == vm->width ? 0 : end;
    }
}
