#include "interp/stape/stape.h"

/* Call whenever the loop, its length, its speed or the direction changes. */
static void set_strides(struct machine *m)
{
    struct desk *vm = machine_vm(m);
    const struct loop *loop = vm->loop;
    if (!integer_is_small(loop->speed))
        machine_work(m, 4 * integer_digit_count(loop->speed));
    unsigned stride = integer_modulo(loop->speed, loop->length);
    vm->dp_stride = vm->flipped ? loop->length - stride : stride;
    vm->ip_stride = vm->flipped ? loop->length - 1 : 1;
}

/* The stride is at most the length. */
INLINE unsigned advance(unsigned index, unsigned stride, unsigned length)
{
    index += stride;
    return index >= length ? index - length : index;
}

static void set_buffer(struct machine *m, cell contents)
{
    struct desk *vm = machine_vm(m);
    if (is_loop(vm->buffer))
        cell_free(m, vm->buffer);
    vm->buffer = contents;
}

static void enter(struct desk *vm, struct loop *inner)
{
    inner->parent = vm->loop;
    inner->flat = false; /* only the loop that the IP is in can gain one */
    vm->loop = inner;
    vm->ip = 0;
}

static struct loop *resize_current(struct machine *m, unsigned length)
{
    struct desk *vm = machine_vm(m);
    struct loop *loop = vm->loop = loop_resize(m, vm->loop, length);
    if (loop->parent)
        loop->parent->cells[loop->parent->dp] = (cell)loop;
    return loop;
}

static void staple(struct machine *m, cell operand, bool and_enter)
{
    struct desk *vm = machine_vm(m);
    struct loop *loop = vm->loop;
    unsigned low = smaller(vm->ip, loop->dp);
    unsigned high = vm->ip + loop->dp - low;
    set_buffer(m, cell_copy(m, operand));
    struct loop *inner = loop_new(m, loop->cells + low + 1, high > low ? high - low - 1 : 0);
    cell_free(m, operand);

    loop->cells[low] = (cell)inner;
    loop->dp = low;
    cells_move(loop->cells + low + 1, loop->cells + high + 1, loop->length - high - 1);
    resize_current(m, loop->length - (high - low));
    vm->ip = low - 1;
    if (and_enter)
        enter(vm, inner);
}

/* Spreads the loop under the DP into the current one, between two holes. */
static void unstaple(struct machine *m)
{
    struct desk *vm = machine_vm(m);
    unsigned dp = vm->loop->dp;
    unsigned after = vm->loop->length - dp - 1;
    struct loop *inner = as_loop(vm->loop->cells[dp]);
    cell *hole = resize_current(m, vm->loop->length + inner->length)->cells + dp;

    cells_move(hole + inner->length + 1, hole + 1, after);
    cells_move(hole, inner->cells, inner->length);
    hole[0] = hole[inner->length] = cell_of(':');
    if (vm->ip > dp)
        vm->ip += inner->length;
    integer_release(m, inner->speed);
    machine_free(m, inner);
}

/* Carries on with an I or J, which may stop for input any number of times. */
static void keep_reading(struct machine *m)
{
    struct desk *vm = machine_vm(m);
    for (; vm->still_to_read > 0; vm->still_to_read--) {
        int32_t c = machine_read(m);
        if (c != INPUT_END)
            loop_build_add(m, &vm->reading, cell_of((uint32_t)c));
        if (c == INPUT_END || c == vm->delimiter)
            break;
    }
    set_buffer(m, (cell)loop_build_finish(m, &vm->reading));
}

static void start_reading(struct machine *m, unsigned most, int32_t delimiter)
{
    struct desk *vm = machine_vm(m);
    vm->still_to_read = most;
    vm->delimiter = delimiter;
    loop_build_start(m, &vm->reading);
    keep_reading(m);
}

/* Runs the instructions that take an Int, and consumes it. */
static void run_with_integer(struct machine *m, uint8_t op, integer n)
{
    struct desk *vm = machine_vm(m);
    struct loop *loop = vm->loop;
    if (op == '+' || op == '*') {
        integer other = cell_to_integer(m, vm->buffer);
        if (other == NO_INTEGER)
            other = integer_of(0);
        set_buffer(m, STAPLES);
        n = op == '+' ? integer_add(m, n, other) : integer_multiply(m, n, other);
        vm->buffer = cell_from_integer(m, n, 1);
        return;
    }
    if (op == '#') {
        set_buffer(m, cell_from_integer(m, n, 1));
        return;
    }

    if (op == 'M' && integer_index(n) < 256) {
        set_buffer(m, cell_of(integer_index(n)));
    } else if (op == '@') {
        unsigned roll = integer_modulo(n, loop->length);
        vm->ip = advance(vm->ip, roll, loop->length);
        loop->dp = advance(loop->dp, roll, loop->length);
    } else if (op == '%') {
        integer old = loop->speed;
        loop->speed = n;
        n = old;
        set_strides(m);
    } else if (op == 'I') {
        /* Twice UINT32_MAX wraps to a count that is as far out of reach. */
        unsigned most = integer_is_negative(n) ? 0 : 2 * integer_index(n);
        integer_release(m, n);
        start_reading(m, most, INPUT_END);
        return;
    }
    integer_release(m, n);
}

/* Runs the instructions that change the current loop or its shape. */
static void run_structural(struct machine *m, uint8_t op, cell operand)
{
    struct desk *vm = machine_vm(m);
    if (op == '_' || op == '}') {
        unsigned inner_ip = vm->ip;
        if (!vm->loop->parent)
            machine_end(m);
        vm->loop = vm->loop->parent;
        vm->ip = vm->loop->dp;
        if (op == '}') {
            unstaple(m);
            vm->ip += inner_ip;
        }
    } else if (op == '&') {
        vm->flipped = !vm->flipped;
    } else if (op == '<' || op == '>') {
        if (operand != STAPLES)
            staple(m, operand, op == '>');
    } else if (is_loop(operand)) {
        if (op == '=')
            enter(vm, as_loop(operand));
        else
            unstaple(m);
    }
    set_strides(m);
}

static void run_clipboard(struct machine *m, uint8_t op, cell *operand)
{
    struct desk *vm = machine_vm(m);
    cell old = *operand;
    if (old == STAPLES || (op == 'V' && vm->buffer == STAPLES))
        return;
    if (op == 'V') {
        *operand = vm->buffer;
        vm->buffer = STAPLES;
    } else {
        set_buffer(m, STAPLES);
        vm->buffer = cell_copy(m, old);
        if (op == 'C')
            return;
        *operand = cell_of(':');
    }
    cell_free(m, old);
}

static void run_pointers(struct machine *m, uint8_t op, cell operand)
{
    struct desk *vm = machine_vm(m);
    struct loop *loop = vm->loop;
    unsigned ip = vm->ip;
    if (op != 'L') {
        vm->ip = op == 'H' ? ip : loop->dp;
        loop->dp = op == 'F' ? loop->dp : ip;
    } else if (loop->dp == ip || (operand != STAPLES && cell_matches(m, operand, vm->buffer))) {
        set_buffer(m, STAPLES);
    } else {
        vm->ip = advance(ip, loop->length - vm->ip_stride, loop->length);
    }
}

enum group { NOTHING, CLIPBOARD, OUTPUT, ON_INTEGER, STRUCTURAL, POINTERS, READ_UNTIL };

static const uint8_t groups[CELL_WIDE + 1] = {
    ['C'] = CLIPBOARD,  ['X'] = CLIPBOARD,  ['V'] = CLIPBOARD,  ['O'] = OUTPUT,
    ['Q'] = OUTPUT,     ['+'] = ON_INTEGER, ['*'] = ON_INTEGER, ['#'] = ON_INTEGER,
    ['M'] = ON_INTEGER, ['%'] = ON_INTEGER, ['@'] = ON_INTEGER, ['I'] = ON_INTEGER,
    ['='] = STRUCTURAL, ['_'] = STRUCTURAL, ['<'] = STRUCTURAL, ['>'] = STRUCTURAL,
    ['{'] = STRUCTURAL, ['}'] = STRUCTURAL, ['&'] = STRUCTURAL, ['H'] = POINTERS,
    ['F'] = POINTERS,   ['~'] = POINTERS,   ['L'] = POINTERS,   ['J'] = READ_UNTIL,
};

static void run_instruction(struct machine *m, uint8_t op)
{
    struct desk *vm = machine_vm(m);
    cell *under_dp = &vm->loop->cells[vm->loop->dp];
    cell operand = *under_dp;
    enum group group = groups[op];
    integer n = 0;
    if (group == CLIPBOARD) {
        run_clipboard(m, op, under_dp);
    } else if (group == OUTPUT) {
        if (vm->buffer != STAPLES)
            cell_print(m, vm->buffer, op == 'Q');
        set_buffer(m, STAPLES);
    } else if (group == ON_INTEGER) {
        if (op == '#' && is_char(operand))
            set_buffer(m, cell_from_integer(m, integer_of((intptr_t)cell_char(operand)), 3));
        else if ((n = cell_to_integer(m, operand)) != NO_INTEGER)
            run_with_integer(m, op, n);
    } else if (group == STRUCTURAL) {
        run_structural(m, op, operand);
    } else if (group == POINTERS) {
        run_pointers(m, op, operand);
    } else {
        start_reading(m, UINT32_MAX, is_char(operand) ? (int32_t)cell_char(operand) : INPUT_END);
    }
}

/* Most cells do nothing, so this passes over them with the pointers in registers. */
static void run_to_instruction(struct machine *m)
{
    struct desk *vm = machine_vm(m);
    struct loop *loop = vm->loop;
    const cell *cells = loop->cells;
    unsigned length = loop->length;
    unsigned ip = vm->ip;
    unsigned dp = loop->dp;
    unsigned budget = m->budget;
    unsigned ip_stride = vm->ip_stride;
    unsigned dp_stride = vm->dp_stride;
    cell c = 0;
    bool found = false;
    do {
        ip = advance(ip, ip_stride, length);
        dp = advance(dp, dp_stride, length);
        c = cells[ip];
        budget--;
        found = !cell_is(c, ':') && !is_loop(c) && groups[(uint8_t)c >> 1] != NOTHING;
    } while (!found && budget > 0);
    vm->ip = ip;
    loop->dp = dp;
    m->budget = budget;
    if (found) {
        if (c >> 8 != 0)
            vm->last_run = c;
        run_instruction(m, (uint8_t)c >> 1);
    }
}

void desk_run(struct machine *m)
{
    const struct desk *vm = machine_vm(m);
    if (vm->ip_stride == 0)
        set_strides(m);
    if (vm->reading.data && m->budget > 0) {
        m->budget--;
        keep_reading(m);
    }
    while (m->budget > 0)
        run_to_instruction(m);
}
