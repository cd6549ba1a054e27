#include "interp/stape/stape.h"

/* Call whenever the loop, its length, its speed or the direction changes. */
static void set_strides(struct machine *m)
{
    struct stape *vm = machine_vm(m);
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
    struct stape *vm = machine_vm(m);
    if (is_loop(vm->buffer))
        stape_cell_free(m, vm->buffer);
    vm->buffer = contents;
}

static void enter(struct stape *vm, struct loop *inner)
{
    inner->parent = vm->loop;
    inner->flat = false; /* only the loop that the IP is in can gain one */
    vm->loop = inner;
    vm->ip = 0;
}

static struct loop *resize_current(struct machine *m, unsigned length)
{
    struct stape *vm = machine_vm(m);
    struct loop *loop = vm->loop = stape_loop_resize(m, vm->loop, length);
    if (loop->parent)
        loop->parent->cells[loop->parent->dp] = (cell)loop;
    return loop;
}

static void staple(struct machine *m, cell operand, bool and_enter)
{
    struct stape *vm = machine_vm(m);
    struct loop *loop = vm->loop;
    unsigned low = smaller(vm->ip, loop->dp);
    unsigned high = vm->ip + loop->dp - low;
    set_buffer(m, stape_cell_copy(m, operand));
    struct loop *inner = stape_loop_new(m, loop->cells + low + 1, high > low ? high - low - 1 : 0);
    stape_cell_free(m, operand);

    loop->cells[low] = (cell)inner;
    loop->dp = low;
    stape_cells_move(loop->cells + low + 1, loop->cells + high + 1, loop->length - high - 1);
    resize_current(m, loop->length - (high - low));
    vm->ip = low - 1;
    if (and_enter)
        enter(vm, inner);
}

/* Spreads the loop under the DP into the current one, between two holes. */
static void unstaple(struct machine *m)
{
    struct stape *vm = machine_vm(m);
    unsigned dp = vm->loop->dp;
    unsigned after = vm->loop->length - dp - 1;
    struct loop *inner = as_loop(vm->loop->cells[dp]);
    cell *hole = resize_current(m, vm->loop->length + inner->length)->cells + dp;

    stape_cells_move(hole + inner->length + 1, hole + 1, after);
    stape_cells_move(hole, inner->cells, inner->length);
    hole[0] = hole[inner->length] = cell_of(':');
    if (vm->ip > dp)
        vm->ip += inner->length;
    integer_release(m, inner->speed);
    machine_free(m, inner);
}

/* Carries on with an I or J, which may stop for input any number of times. */
static void keep_reading(struct machine *m)
{
    struct stape *vm = machine_vm(m);
    for (; vm->still_to_read > 0; vm->still_to_read--) {
        int32_t c = machine_read(m);
        if (c != INPUT_END)
            stape_loop_build_add(m, &vm->reading, cell_of((uint32_t)c));
        if (c == INPUT_END || c == vm->delimiter)
            break;
    }
    set_buffer(m, (cell)stape_loop_build_finish(m, &vm->reading));
}

static void start_reading(struct machine *m, unsigned most, int32_t delimiter)
{
    struct stape *vm = machine_vm(m);
    vm->still_to_read = most;
    vm->delimiter = delimiter;
    stape_loop_build_start(m, &vm->reading);
    keep_reading(m);
}

/* The instructions. One that needs an Int does nothing if its operand is none. */

static void run_arithmetic(struct machine *m, cell operand, uint8_t op)
{
    struct stape *vm = machine_vm(m);
    integer n = stape_cell_to_integer(m, operand);
    if (n == NO_INTEGER)
        return;
    integer other = stape_cell_to_integer(m, vm->buffer);
    if (other == NO_INTEGER)
        other = integer_of(0);
    set_buffer(m, STAPLES);
    n = op == '+' ? integer_add(m, n, other) : integer_multiply(m, n, other);
    vm->buffer = stape_cell_from_integer(m, n, 1);
}

static void run_to_code(struct machine *m, cell operand)
{
    enum { DIGITS_OF_A_CODE = 3 };
    bool of_char = is_char(operand);
    integer n =
        of_char ? integer_of((cpu_int)cell_char(operand)) : stape_cell_to_integer(m, operand);
    if (n != NO_INTEGER)
        set_buffer(m, stape_cell_from_integer(m, n, of_char ? DIGITS_OF_A_CODE : 1));
}

static void run_to_char(struct machine *m, cell operand)
{
    integer n = stape_cell_to_integer(m, operand);
    if (n == NO_INTEGER)
        return;
    if (integer_index(n) <= UINT8_MAX)
        set_buffer(m, cell_of(integer_index(n)));
    integer_release(m, n);
}

static void run_roll(struct machine *m, cell operand)
{
    struct stape *vm = machine_vm(m);
    struct loop *loop = vm->loop;
    integer n = stape_cell_to_integer(m, operand);
    if (n == NO_INTEGER)
        return;
    unsigned roll = integer_modulo(n, loop->length);
    vm->ip = advance(vm->ip, roll, loop->length);
    loop->dp = advance(loop->dp, roll, loop->length);
    integer_release(m, n);
}

static void run_set_speed(struct machine *m, cell operand)
{
    const struct stape *vm = machine_vm(m);
    integer n = stape_cell_to_integer(m, operand);
    if (n == NO_INTEGER)
        return;
    integer_release(m, vm->loop->speed);
    vm->loop->speed = n;
    set_strides(m);
}

static void run_read_count(struct machine *m, cell operand)
{
    integer n = stape_cell_to_integer(m, operand);
    if (n == NO_INTEGER)
        return;
    /* Twice UINT32_MAX wraps to a count that is as far out of reach. */
    unsigned most = integer_is_negative(n) ? 0 : 2 * integer_index(n);
    integer_release(m, n);
    start_reading(m, most, INPUT_END);
}

static void run_leave(struct machine *m, bool and_unstaple)
{
    struct stape *vm = machine_vm(m);
    unsigned inner_ip = vm->ip;
    if (!vm->loop->parent)
        machine_end(m);
    vm->loop = vm->loop->parent;
    vm->ip = vm->loop->dp;
    if (and_unstaple) {
        unstaple(m);
        vm->ip += inner_ip;
    }
}

/* Runs the instructions after which the strides may differ. */
static void run_structural(struct machine *m, cell operand, uint8_t op)
{
    struct stape *vm = machine_vm(m);
    if (op == '_' || op == '}')
        run_leave(m, op == '}');
    else if (op == '=' && is_loop(operand))
        enter(vm, as_loop(operand));
    else if (op == '{' && is_loop(operand))
        unstaple(m);
    else if ((op == '<' || op == '>') && operand != STAPLES)
        staple(m, operand, op == '>');
    else if (op == '&')
        vm->flipped = !vm->flipped;
    set_strides(m);
}

static void run_copy(struct machine *m, cell *operand, bool and_cut)
{
    struct stape *vm = machine_vm(m);
    if (*operand == STAPLES)
        return;
    set_buffer(m, STAPLES);
    vm->buffer = stape_cell_copy(m, *operand);
    if (and_cut) {
        stape_cell_free(m, *operand);
        *operand = cell_of(':');
    }
}

static void run_paste(struct machine *m, cell *operand)
{
    struct stape *vm = machine_vm(m);
    if (*operand == STAPLES || vm->buffer == STAPLES)
        return;
    stape_cell_free(m, *operand);
    *operand = vm->buffer | (is_loop(vm->buffer) ? 0 : CELL_PASTED);
    vm->buffer = STAPLES;
}

static void run_output(struct machine *m, bool expand)
{
    const struct stape *vm = machine_vm(m);
    if (vm->buffer != STAPLES)
        stape_cell_print(m, vm->buffer, expand);
    set_buffer(m, STAPLES);
}

static void run_wait(struct machine *m, cell operand)
{
    struct stape *vm = machine_vm(m);
    const struct loop *loop = vm->loop;
    if (loop->dp == vm->ip || (operand != STAPLES && stape_cell_matches(m, operand, vm->buffer)))
        set_buffer(m, STAPLES);
    else
        vm->ip = advance(vm->ip, loop->length - vm->ip_stride, loop->length);
}

enum group {
    NOTHING,
    COPY,
    PASTE,
    OUTPUT,
    ARITHMETIC,
    TO_CODE,
    TO_CHAR,
    ROLL,
    SET_SPEED,
    READ_COUNT,
    READ_UNTIL,
    STRUCTURAL,
    DP_TO_IP,
    IP_TO_DP,
    SWAP,
    WAIT,
};

static const uint8_t groups[CELL_WIDE + 1] = {
    ['C'] = COPY,       ['X'] = COPY,       ['V'] = PASTE,      ['O'] = OUTPUT,
    ['Q'] = OUTPUT,     ['+'] = ARITHMETIC, ['*'] = ARITHMETIC, ['#'] = TO_CODE,
    ['M'] = TO_CHAR,    ['%'] = SET_SPEED,  ['@'] = ROLL,       ['I'] = READ_COUNT,
    ['='] = STRUCTURAL, ['_'] = STRUCTURAL, ['<'] = STRUCTURAL, ['>'] = STRUCTURAL,
    ['{'] = STRUCTURAL, ['}'] = STRUCTURAL, ['&'] = STRUCTURAL, ['H'] = DP_TO_IP,
    ['F'] = IP_TO_DP,   ['~'] = SWAP,       ['L'] = WAIT,       ['J'] = READ_UNTIL,
};

INLINE bool is_instruction(cell c)
{
    return !cell_is(c, ':') && !is_loop(c) && groups[(uint8_t)c >> 1] != NOTHING;
}

bool stape_is_instruction(cell c)
{
    return is_instruction(c);
}

struct stape_step stape_coming_step(struct machine *m)
{
    const struct stape *vm = machine_vm(m);
    const struct loop *loop = vm->loop;
    if (vm->ip_stride == 0)
        set_strides(m);
    /* A step that is waiting for input has moved already. */
    bool moves = !vm->reading.data;
    unsigned ip = advance(vm->ip, moves ? vm->ip_stride : 0, loop->length);
    unsigned dp = advance(loop->dp, moves ? vm->dp_stride : 0, loop->length);
    return (struct stape_step){ip, dp, loop->cells[ip], loop->cells[dp]};
}

static void run_instruction(struct machine *m, uint8_t op)
{
    struct stape *vm = machine_vm(m);
    struct loop *loop = vm->loop;
    unsigned dp = loop->dp;
    cell operand = loop->cells[dp];
    switch ((enum group)groups[op]) {
    case COPY:
        run_copy(m, &loop->cells[dp], op == 'X');
        break;
    case PASTE:
        run_paste(m, &loop->cells[dp]);
        break;
    case OUTPUT:
        run_output(m, op == 'Q');
        break;
    case ARITHMETIC:
        run_arithmetic(m, operand, op);
        break;
    case TO_CODE:
        run_to_code(m, operand);
        break;
    case TO_CHAR:
        run_to_char(m, operand);
        break;
    case ROLL:
        run_roll(m, operand);
        break;
    case SET_SPEED:
        run_set_speed(m, operand);
        break;
    case READ_COUNT:
        run_read_count(m, operand);
        break;
    case READ_UNTIL:
        start_reading(m, UINT32_MAX, is_char(operand) ? (int32_t)cell_char(operand) : INPUT_END);
        break;
    case STRUCTURAL:
        run_structural(m, operand, op);
        break;
    case DP_TO_IP:
        loop->dp = vm->ip;
        break;
    case IP_TO_DP:
        vm->ip = dp;
        break;
    case SWAP:
        loop->dp = vm->ip;
        vm->ip = dp;
        break;
    case WAIT:
        run_wait(m, operand);
        break;
    default:
        __builtin_unreachable();
    }
}

/* Most cells do nothing, so this passes over them with the pointers in registers. */
static void run_to_instruction(struct machine *m)
{
    struct stape *vm = machine_vm(m);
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
        found = is_instruction(c);
    } while (!found && budget > 0);
    vm->ip = ip;
    loop->dp = dp;
    m->budget = budget;
    if (found) {
        if (cell_origin(c) != 0)
            vm->last_run = c;
        run_instruction(m, (uint8_t)c >> 1);
    }
}

void stape_run(struct machine *m)
{
    const struct stape *vm = machine_vm(m);
    if (vm->ip_stride == 0)
        set_strides(m);
    if (vm->reading.data && m->budget > 0) {
        m->budget--;
        keep_reading(m);
    }
    while (m->budget > 0)
        run_to_instruction(m);
}
