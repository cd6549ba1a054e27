/*
 * Every step moves the head one cell to the right, whatever else it does. So the engine counts no
 * steps: it sweeps to the end of the tape or of the budget, and charges for the distance.
 */
#include "interp/8track/8track.h"

/* Brings the machine up to date before anything that can fail. `next` is past the cell. */
static NOINLINE void charge(struct machine *m, const uint32_t *next)
{
    struct track8 *vm = machine_vm(m);
    unsigned column = (unsigned)(next - vm->cells);
    m->budget -= column - vm->column;
    vm->column = column;
}

static _Noreturn void fail_not_scalar(struct machine *m, const uint32_t *next)
{
    charge(m, next);
    machine_fail(m, MESSAGE("%lld is not a Unicode character"), (long long)next[-1]);
}

/* Fails on the cell before `next`. The format takes that cell's character. */
static _Noreturn void fail(struct machine *m, const uint32_t *next, const struct message *format)
{
    if (!unicode_is_scalar(next[-1]))
        fail_not_scalar(m, next);
    charge(m, next);
    machine_fail(m, format, (int)next[-1]);
}

static struct sink *choose_stream(struct machine *m, bool to_stderr)
{
    struct channel *channel = m->channel;
    if (channel->to_stderr != to_stderr) {
        channel->flush(channel);
        channel->to_stderr = to_stderr;
    }
    return &channel->out;
}

static void write_text(struct machine *m, bool to_stderr)
{
    struct track8 *vm = machine_vm(m);
    sink_bytes(choose_stream(m, to_stderr), vm->text.data, vm->text.length);
    choose_stream(m, false);
    vm->text.length = 0;
}

static NOINLINE void write_number(struct machine *m, bool to_stderr, uint32_t number)
{
    print(choose_stream(m, to_stderr), "%u", (unsigned)number);
    choose_stream(m, false);
}

/* Runs print mode from `next` to its close or to `end`, and returns where it stopped. */
static NOINLINE const uint32_t *run_print_mode(struct machine *m, const uint32_t *next,
                                               const uint32_t *end)
{
    struct track8 *vm = machine_vm(m);
    vm->mode = '"';
    while (next != end) {
        uint32_t c = *next++;
        bool closes = c == '"' || c == '`';
        if (vm->escaped) {
            vm->escaped = false;
            if (c == 'n')
                c = '\n';
            else if (!closes && c != '\\')
                fail(m, next, MESSAGE("unknown escape '\\%c'"));
        } else if (closes) {
            vm->mode = 0;
            write_text(m, c == '`');
            break;
        } else if (c == '\\') {
            vm->escaped = true;
            continue;
        }
        if (c < 0x80 && vm->text.length < vm->text.capacity) {
            ((uint8_t *)vm->text.data)[vm->text.length++] = (uint8_t)c;
        } else if (unicode_is_scalar(c)) {
            charge(m, next);
            buffer_add_char(m, &vm->text, c);
        } else {
            fail_not_scalar(m, next);
        }
    }
    return next;
}

/* Enlarges the full stack if the options allow it, and returns its top. */
static NOINLINE uint32_t *grow_stack(struct machine *m, const uint32_t *next)
{
    struct track8 *vm = machine_vm(m);
    unsigned depth = (unsigned)(vm->ceiling - vm->bottom);
    unsigned room = smaller(depth + depth / 2 + 8, m->job->options.stack_size);
    if (room > depth) {
        charge(m, next);
        vm->bottom = machine_resize(m, vm->bottom, room * sizeof *vm->bottom);
        vm->ceiling = vm->bottom + room;
    }
    return vm->bottom + depth;
}

INLINE uint32_t *push(struct machine *m, const uint32_t *next, uint32_t *top, uint32_t value)
{
    const struct track8 *vm = machine_vm(m);
    if (UNLIKELY(top == vm->ceiling) && (top = grow_stack(m, next)) == vm->ceiling)
        return top;
    *top = value;
    return top + 1;
}

/* Fails unless there are that many values below `top`. */
INLINE void need(struct machine *m, const uint32_t *next, uint32_t *top, unsigned count)
{
    struct track8 *vm = machine_vm(m);
    if (UNLIKELY(top - (count - 1) <= vm->bottom)) {
        vm->top = top;
        fail(m, next, MESSAGE("too few values on the stack for '%c'"));
    }
}

/* Runs a number's mode from `next` to `end` or past its '.', and returns where it stopped. */
static NOINLINE const uint32_t *run_number_mode(struct machine *m, const uint32_t *next,
                                                const uint32_t *end)
{
    struct track8 *vm = machine_vm(m);
    while (next != end) {
        uint32_t c = *next++;
        if (c == '.') {
            if (vm->digits == NO_DIGITS)
                fail(m, next, MESSAGE("no digits before '%c'"));
            if (vm->digits == TOO_MANY_DIGITS)
                fail(m, next, MESSAGE("the number before '%c' is above 2^32 - 1"));
            vm->mode = 0;
            break;
        }
        if (!is_digit(c))
            fail(m, next, MESSAGE("expected a digit or '.', not '%c'"));
        if (vm->digits != TOO_MANY_DIGITS)
            vm->digits = vm->number > (UINT32_MAX - (c - '0')) / 10 ? TOO_MANY_DIGITS : SOME_DIGITS;
        vm->number = vm->number * 10 + (c - '0');
    }
    return next;
}

/* The cell under the head, which is before `next`, on the track that vm->number names. */
static uint32_t *named_cell(struct machine *m, const uint32_t *next, bool to_write)
{
    const struct options *options = &m->job->options;
    struct track8 *vm = machine_vm(m);
    uint32_t number = vm->number;
    unsigned track = options->upstream ? number + 1 : number - 1;
    if (UNLIKELY(track >= options->programs || (track == 0 && options->upstream))) {
        charge(m, next);
        m->meant_upstream = WITH_HELP && number == 0 && !options->upstream;
        machine_fail(m, MESSAGE("there is no program %u"), (unsigned)number);
    }
    uint32_t *cells = track8_track(vm, track);
    if (UNLIKELY(to_write && cells == vm->blank)) {
        charge(m, next);
        cells = track8_writable_track(m, track);
    }
    return &cells[next - 1 - vm->cells];
}

/* Puts the head on a track, and returns the cell there that is in line with `next`. */
static const uint32_t *seek_track(struct track8 *vm, unsigned track, const uint32_t *next)
{
    ptrdiff_t column = next - vm->cells;
    vm->track = track;
    vm->cells = track8_track(vm, track);
    return vm->cells + column;
}

INLINE const uint32_t *change_track(struct machine *m, const uint32_t *next, bool down)
{
    struct track8 *vm = machine_vm(m);
    unsigned track = down ? vm->track + 1 : vm->track - 1;
    if (UNLIKELY(track >= m->job->options.programs)) {
        charge(m, next);
        vm->column--;
        machine_end(m);
    }
    return seek_track(vm, track, next);
}

/*
 * Reads a number whose mode began before `next`, into vm->number. Returns where it stopped, which
 * is past the '.' unless vm->mode is still set.
 */
INLINE const uint32_t *read_number(struct machine *m, uint32_t op, const uint32_t *next,
                                   const uint32_t *end)
{
    enum { SAFE_DIGITS = 9 };
    struct track8 *vm = machine_vm(m);
    if (LIKELY(vm->mode == 0)) {
        const uint32_t *scan = next;
        uint32_t number = 0;
        uint32_t digit = *scan++ - '0';
        if (LIKELY(*end == TRACK_END && digit < 10)) {
            do
                number = number * 10 + digit;
            while ((digit = *scan++ - '0') < 10);
            vm->number = number;
            if (LIKELY(digit == (uint32_t)('.' - '0') && scan - next <= SAFE_DIGITS + 1))
                return scan;
        }
        vm->mode = (uint8_t)op;
        vm->digits = NO_DIGITS;
        vm->number = 0;
    }
    return run_number_mode(m, next, end);
}

INLINE uint32_t calculate(struct machine *m, const uint32_t *next, uint32_t op, uint32_t *top)
{
    struct track8 *vm = machine_vm(m);
    uint32_t a = top[-1];
    uint32_t b = top[-2];
    if (op == '+')
        return a + b;
    if (op == '*')
        return a * b;
    if (op == '-')
        return a - b;
    if (op == '=')
        return a == b;
    if (b == 0) {
        vm->top = top;
        fail(m, next, MESSAGE("'%c' divides by zero"));
    }
    return a / b;
}

enum group {
    UNKNOWN,
    BLANK,
    NUMBER,
    ARITHMETIC,
    DUPLICATE,
    NOT,
    BRANCH,
    MOVE,
    DISCARD,
    OUTPUT,
    PRINT_MODE
};

static const uint8_t groups['~' + 1] = {
    [' '] = BLANK,      ['\t'] = BLANK,     ['\0'] = BLANK,     ['>'] = NUMBER,
    ['|'] = NUMBER,     [']'] = NUMBER,     ['+'] = ARITHMETIC, ['-'] = ARITHMETIC,
    ['*'] = ARITHMETIC, ['%'] = ARITHMETIC, ['='] = ARITHMETIC, ['~'] = DUPLICATE,
    ['!'] = NOT,        ['/'] = BRANCH,     ['\\'] = BRANCH,    ['^'] = MOVE,
    ['#'] = MOVE,       [','] = DISCARD,    ['d'] = OUTPUT,     ['D'] = OUTPUT,
    ['"'] = PRINT_MODE,
};

/*
 * Runs the columns up to `last`. A TRACK_END there stops a scan, so that a run of blanks or a whole
 * number can be taken in one move.
 */
static void sweep(struct machine *m, unsigned last)
{
    struct track8 *vm = machine_vm(m);
    const uint32_t *next = vm->cells + vm->column;
    const uint32_t *end = vm->cells + last;
    uint32_t *top = vm->top;

    /* A mode that the last sweep left open is entered again by the character that began it. */
    for (uint32_t op = vm->mode ? vm->mode : *next++;; op = *next++) {
        switch (LIKELY(op < sizeof groups) ? groups[op] : UNKNOWN) {
        case BLANK:
            if (LIKELY(*end == TRACK_END))
                for (next--; *++next == ' ';)
                    continue;
            break;
        case NUMBER:
            vm->top = top;
            next = read_number(m, op, next, end);
            if (UNLIKELY(vm->mode != 0))
                break;
            if (op == '>') {
                top = push(m, next, top, vm->number);
            } else if (op == '|') {
                top = push(m, next, top, *named_cell(m, next, false));
            } else {
                need(m, next, top, 1);
                *named_cell(m, next, true) = *--top;
            }
            break;
        case ARITHMETIC:
            need(m, next, top, 2);
            top[-2] = calculate(m, next, op, top);
            top--;
            break;
        case DUPLICATE:
            need(m, next, top, 1);
            top = push(m, next, top, top[-1]);
            break;
        case NOT:
            need(m, next, top, 1);
            top[-1] = top[-1] == 0;
            break;
        case BRANCH:
            need(m, next, top, 1);
            if (*--top == 0)
                break;
            /* fall through */
        case MOVE:
            vm->top = top;
            next = change_track(m, next, op == '#' || op == '\\');
            end = vm->cells + last;
            break;
        case DISCARD:
            if (top != vm->bottom)
                top--;
            break;
        case OUTPUT:
            need(m, next, top, 1);
            write_number(m, op == 'D', *--top);
            break;
        case PRINT_MODE:
            vm->top = top;
            next = run_print_mode(m, next, end);
            break;
        case UNKNOWN:
            vm->top = top;
            fail(m, next, MESSAGE("unknown instruction '%c'"));
        default:
            __builtin_unreachable();
        }
        if (next == end)
            break;
    }
    vm->top = top;
}

void track8_run(struct machine *m)
{
    struct track8 *vm = machine_vm(m);
    while (m->budget > 0) {
        unsigned end = vm->column + smaller(vm->width - vm->column, m->budget);
        sweep(m, end);
        m->budget -= end - vm->column;
        vm->column = end == vm->width ? 0 : end;
    }
}
