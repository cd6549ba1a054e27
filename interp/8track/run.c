/*
 * Every step moves the head one cell to the right, whatever else it does. So the engine counts no
 * steps: it sweeps to the end of the tape or of the budget, and charges for the distance.
 */
#include "interp/8track/8track.h"

/* Brings the machine up to date before anything that can fail. `column` is past the cell run. */
static void charge(struct machine *m, unsigned column)
{
    struct cartridge *vm = m->vm;
    m->budget -= column - vm->column;
    vm->column = column;
}

/* Fails on the cell before `column`. The format takes that cell's character. */
static _Noreturn void fail(struct machine *m, unsigned column, const char *format)
{
    const struct cartridge *vm = m->vm;
    uint32_t cell = cartridge_track(vm, vm->track)[column - 1];
    charge(m, column);
    if (!unicode_is_scalar(cell))
        machine_fail(m, "%u is not a Unicode character", (unsigned)cell);
    machine_fail(m, format, (int)cell);
}

static void write_output(struct machine *m, bool to_stderr, const uint32_t *number)
{
    struct cartridge *vm = m->vm;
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
    struct cartridge *vm = m->vm;
    const uint32_t *cells = cartridge_track(vm, vm->track);
    vm->mode = '"';
    while (column != end) {
        uint32_t c = cells[column++];
        bool closes = c == '"' || c == '`';
        if (vm->escaped) {
            vm->escaped = false;
            if (c == 'n')
                c = '\n';
            else if (!closes && c != '\\')
                fail(m, column, "unknown escape '\\%c'");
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

/* Returns false if the stack is at the size that the options allow, so the push is dropped. */
static NOINLINE bool grow_stack(struct machine *m, unsigned column)
{
    struct cartridge *vm = m->vm;
    unsigned most = m->job->options.stack_size;
    if (vm->stack_room == most)
        return false;
    charge(m, column);
    unsigned room = smaller(vm->stack_room + vm->stack_room / 2 + 8, most);
    vm->stack = machine_resize(m, vm->stack, room * sizeof *vm->stack);
    vm->stack_room = room;
    return true;
}

/* Checks a number that has just been closed by the cell before `column`. */
static NOINLINE void check_number(struct machine *m, unsigned column)
{
    const struct cartridge *vm = m->vm;
    const uint32_t *cells = cartridge_track(vm, vm->track);
    if (cells[column - 1] != '.')
        fail(m, column, "expected a digit or '.', not '%c'");
    if (!is_digit(cells[(column > 1 ? column - 1 : vm->width) - 1]))
        fail(m, column, "no digits before '%c'");
    if (vm->too_big)
        fail(m, column, "the number before '%c' is above 4294967295");
}

/* The cell under the head, which is before `column`, on the track that a number names. */
static uint32_t *named_cell(struct machine *m, unsigned column, uint32_t number, bool to_write)
{
    const struct options *options = &m->job->options;
    const struct cartridge *vm = m->vm;
    unsigned track = options->upstream ? number + 1 : number - 1;
    if (UNLIKELY(track >= options->programs || (track == 0 && options->upstream))) {
        charge(m, column);
        machine_fail(m, "there is no program %u", (unsigned)number);
    }
    uint32_t *cells = cartridge_track(vm, track);
    if (UNLIKELY(to_write && cells == vm->blank)) {
        charge(m, column);
        cells = cartridge_writable_track(m, track);
    }
    return &cells[column - 1];
}

/* Runs the columns up to `end`. Returns false if the head leaves the tape. */
static bool sweep(struct machine *m, struct cartridge *vm, unsigned end)
{
    const uint32_t *cells = cartridge_track(vm, vm->track);
    unsigned column = vm->column;
    unsigned depth = vm->depth;
    uint32_t *stack = vm->stack;
    uint32_t value = 0;
    bool on_tape = true;

    /* A mode that the last sweep left open is entered again by the character that began it. */
    uint32_t op = vm->mode ? vm->mode : cells[column++];
    for (;; op = cells[column++]) {
        switch (op) {
        case ' ':
        case '\t':
        case '\0':
            while (column != end && cells[column] == ' ')
                column++;
            break;
        case '>':
        case '|':
        case ']':
            value = vm->number;
            for (uint32_t digit; column != end && (digit = cells[column] - '0') < 10; column++) {
                if (UNLIKELY(value >= UINT32_MAX / 10) && value > (UINT32_MAX - digit) / 10)
                    vm->too_big = true;
                value = value * 10 + digit;
            }
            if (UNLIKELY(column == end)) {
                vm->mode = (uint8_t)op;
                vm->number = value;
                break;
            }
            if (UNLIKELY(cells[column++] != '.' || value == 0 || vm->too_big))
                check_number(m, column);
            vm->mode = 0;
            vm->number = 0;
            if (op == '|')
                value = *named_cell(m, column, value, false);
            if (op != ']')
                goto push;
            if (depth == 0)
                goto underflow;
            *named_cell(m, column, value, true) = stack[--depth];
            cells = cartridge_track(vm, vm->track);
            break;
        case '~':
            if (depth == 0)
                goto underflow;
            value = stack[depth - 1];
push:
            if (UNLIKELY(depth == vm->stack_room)) {
                if (!grow_stack(m, column))
                    break;
                stack = vm->stack;
            }
            stack[depth++] = value;
            break;
        case ',':
            depth -= depth > 0;
            break;
        case '!':
            if (depth == 0)
                goto underflow;
            stack[depth - 1] = stack[depth - 1] == 0;
            break;
        case '+':
        case '-':
        case '*':
        case '%':
        case '=':
            if (depth < 2)
                goto underflow;
            value = stack[--depth];
            uint32_t *second = &stack[depth - 1];
            if (op == '+')
                *second = value + *second;
            else if (op == '*')
                *second = value * *second;
            else if (op == '-')
                *second = value - *second;
            else if (op == '=')
                *second = value == *second;
            else if (*second != 0)
                *second = value / *second;
            else
                fail(m, column, "'%c' divides by zero");
            break;
        case '/':
        case '\\':
            if (depth == 0)
                goto underflow;
            if (stack[--depth] == 0)
                break;
            /* fall through */
        case '^':
        case '#':
            value = op == '#' || op == '\\' ? vm->track + 1 : vm->track - 1;
            if (value >= m->job->options.programs) {
                on_tape = false;
                end = column;
                break;
            }
            vm->track = value;
            cells = cartridge_track(vm, value);
            break;
        case 'd':
        case 'D':
            if (depth == 0)
                goto underflow;
            write_output(m, op == 'D', &stack[--depth]);
            break;
        case '"':
            column = run_print_mode(m, column, end);
            break;
        default:
            fail(m, column, "unknown instruction '%c'");
        }
        if (column == end)
            break;
    }
    vm->depth = depth;
    charge(m, column);
    return on_tape;

underflow:
    fail(m, column, "too few values on the stack for '%c'");
}

enum state cartridge_run(struct machine *m)
{
    struct cartridge *vm = m->vm;
    bool on_tape = true;
    while (on_tape && m->budget > 0) {
        on_tape = sweep(m, vm, vm->column + smaller(vm->width - vm->column, m->budget));
        if (vm->column == vm->width)
            vm->column = 0;
    }
    return on_tape ? STATE_RUNNING : STATE_ENDED;
}
