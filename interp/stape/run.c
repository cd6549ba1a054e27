#include "interp/stape/stape.h"

/* Call whenever the loop, its length, its speed or the direction changes. */
static void set_strides(struct machine *m, struct desk *vm)
{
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

static void set_buffer(struct machine *m, struct desk *vm, cell contents)
{
    if (is_loop(vm->buffer))
        cell_free(m, vm->buffer);
    vm->buffer = contents;
}

static void enter(struct desk *vm, struct loop *inner)
{
    inner->parent = vm->loop;
    vm->loop = inner;
    vm->ip = 0;
}

static struct loop *resize_current(struct machine *m, struct desk *vm, unsigned length)
{
    struct loop *loop = vm->loop = loop_resize(m, vm->loop, length);
    if (loop->parent)
        loop->parent->cells[loop->parent->dp] = (cell)loop;
    return loop;
}

static void staple(struct machine *m, struct desk *vm, cell operand, bool and_enter)
{
    struct loop *loop = vm->loop;
    unsigned low = smaller(vm->ip, loop->dp);
    unsigned high = vm->ip + loop->dp - low;
    set_buffer(m, vm, cell_copy(m, operand));
    struct loop *inner = loop_new(m, loop->cells + low + 1, high > low ? high - low - 1 : 0);
    cell_free(m, operand);

    loop->cells[low] = (cell)inner;
    loop->dp = low;
    cells_move(loop->cells + low + 1, loop->cells + high + 1, loop->length - high - 1);
    resize_current(m, vm, loop->length - (high - low));
    vm->ip = low - 1;
    if (and_enter)
        enter(vm, inner);
}

/* Spreads the loop under the DP into the current one, between two holes. */
static void unstaple(struct machine *m, struct desk *vm)
{
    unsigned dp = vm->loop->dp;
    unsigned after = vm->loop->length - dp - 1;
    struct loop *inner = as_loop(vm->loop->cells[dp]);
    cell *hole = resize_current(m, vm, vm->loop->length + inner->length)->cells + dp;

    cells_move(hole + inner->length + 1, hole + 1, after);
    cells_move(hole, inner->cells, inner->length);
    hole[0] = hole[inner->length] = cell_of(':');
    if (vm->ip > dp)
        vm->ip += inner->length;
    integer_release(m, inner->speed);
    machine_free(m, inner);
}

/* Runs the instructions that take an Int, and consumes it. */
static void run_with_integer(struct machine *m, struct desk *vm, uint8_t op, integer n)
{
    struct loop *loop = vm->loop;
    if (op == '+' || op == '*') {
        integer other = 0;
        if (!cell_to_integer(m, vm->buffer, &other))
            other = integer_of(0);
        set_buffer(m, vm, STAPLES);
        n = op == '+' ? integer_add(m, n, other) : integer_multiply(m, n, other);
        vm->buffer = cell_from_integer(m, n, 1);
        return;
    }
    if (op == '#') {
        set_buffer(m, vm, cell_from_integer(m, n, 1));
        return;
    }

    bool is_byte = integer_is_small(n) && (uintptr_t)integer_small(n) < 256;
    if (op == 'M' && is_byte) {
        set_buffer(m, vm, cell_of((uint32_t)integer_small(n)));
    } else if (op == '@') {
        unsigned roll = integer_modulo(n, loop->length);
        vm->ip = advance(vm->ip, roll, loop->length);
        loop->dp = advance(loop->dp, roll, loop->length);
    } else if (op == '%') {
        integer old = loop->speed;
        loop->speed = n;
        n = old;
        set_strides(m, vm);
    } else if (op == 'I') {
        bool fits = integer_is_small(n) && integer_small(n) < (intptr_t)POOL_MAX_SIZE;
        vm->still_to_read = integer_is_negative(n) ? 0
                            : fits                 ? 2 * (unsigned)integer_small(n)
                                                   : UINT32_MAX;
        vm->delimiter = INPUT_END;
        loop_build_start(m, &vm->reading);
    }
    integer_release(m, n);
}

/* Carries on with an I or J. If input runs dry, the step is given back until there is more. */
static enum state keep_reading(struct machine *m, struct desk *vm)
{
    for (; vm->still_to_read > 0; vm->still_to_read--) {
        int32_t c = machine_read(m);
        if (c == INPUT_WAIT) {
            m->budget++;
            return STATE_NEEDS_INPUT;
        }
        if (c != INPUT_END)
            loop_build_add(m, &vm->reading, cell_of((uint32_t)c));
        if (c == INPUT_END || c == vm->delimiter)
            break;
    }
    set_buffer(m, vm, (cell)loop_build_finish(m, &vm->reading));
    return STATE_RUNNING;
}

/* Runs the instructions that change the current loop or its shape. */
static enum state run_structural(struct machine *m, struct desk *vm, uint8_t op, cell operand)
{
    if (op == '_' || op == '}') {
        unsigned inner_ip = vm->ip;
        if (!vm->loop->parent)
            return STATE_ENDED;
        vm->loop = vm->loop->parent;
        vm->ip = vm->loop->dp;
        if (op == '}') {
            unstaple(m, vm);
            vm->ip += inner_ip;
        }
    } else if (op == '&') {
        vm->flipped = !vm->flipped;
    } else if (op == '<' || op == '>') {
        if (operand != STAPLES)
            staple(m, vm, operand, op == '>');
    } else if (is_loop(operand)) {
        if (op == '=')
            enter(vm, as_loop(operand));
        else
            unstaple(m, vm);
    }
    set_strides(m, vm);
    return STATE_RUNNING;
}

static enum state run_instruction(struct machine *m, struct desk *vm, uint8_t op)
{
    struct loop *loop = vm->loop;
    unsigned dp = loop->dp;
    cell operand = loop->cells[dp];
    integer n = 0;
    switch (op) {
    case 'C':
    case 'X':
        if (operand == STAPLES)
            break;
        set_buffer(m, vm, STAPLES);
        vm->buffer = cell_copy(m, operand);
        if (op == 'X') {
            cell_free(m, operand);
            loop->cells[dp] = cell_of(':');
        }
        break;
    case 'V':
        if (operand == STAPLES || vm->buffer == STAPLES)
            break;
        loop->cells[dp] = vm->buffer;
        vm->buffer = STAPLES;
        cell_free(m, operand);
        break;
    case 'O':
    case 'Q':
        if (vm->buffer != STAPLES)
            cell_print(m, vm->buffer, op == 'Q');
        set_buffer(m, vm, STAPLES);
        break;
    case 'L':
        if (dp == vm->ip || (operand != STAPLES && cell_matches(m, operand, vm->buffer)))
            set_buffer(m, vm, STAPLES);
        else
            vm->ip = advance(vm->ip, loop->length - vm->ip_stride, loop->length);
        break;
    case 'H':
        loop->dp = vm->ip;
        break;
    case '~':
        loop->dp = vm->ip;
        /* fall through */
    case 'F':
        vm->ip = dp;
        break;
    case 'J':
        vm->still_to_read = UINT32_MAX;
        vm->delimiter = is_char(operand) ? (int32_t)cell_char(operand) : INPUT_END;
        loop_build_start(m, &vm->reading);
        return keep_reading(m, vm);
    case '#':
        if (is_char(operand)) {
            set_buffer(m, vm, cell_from_integer(m, integer_of((intptr_t)cell_char(operand)), 3));
            break;
        }
        /* fall through */
    case '%':
    case '@':
    case 'I':
    case 'M':
    case '+':
    case '*':
        if (cell_to_integer(m, operand, &n))
            run_with_integer(m, vm, op, n);
        return vm->reading.data ? keep_reading(m, vm) : STATE_RUNNING;
    default:
        return run_structural(m, vm, op, operand);
    }
    return STATE_RUNNING;
}

/* Most cells do nothing, so the inner loop passes over them with the pointers in registers. */
static uint8_t run_to_instruction(struct machine *m, struct desk *vm)
{
    static const bool is_instruction[128] = {
        ['#'] = 1, ['%'] = 1, ['&'] = 1, ['*'] = 1, ['+'] = 1, ['<'] = 1, ['='] = 1, ['>'] = 1,
        ['@'] = 1, ['C'] = 1, ['F'] = 1, ['H'] = 1, ['I'] = 1, ['J'] = 1, ['L'] = 1, ['M'] = 1,
        ['O'] = 1, ['Q'] = 1, ['V'] = 1, ['X'] = 1, ['_'] = 1, ['{'] = 1, ['}'] = 1, ['~'] = 1,
    };
    struct loop *loop = vm->loop;
    unsigned length = loop->length;
    unsigned ip = vm->ip;
    unsigned dp = loop->dp;
    unsigned budget = m->budget;
    uint8_t op = 0;
    do {
        ip = advance(ip, vm->ip_stride, length);
        dp = advance(dp, vm->dp_stride, length);
        budget--;
        cell c = loop->cells[ip];
        if (!is_loop(c) && is_instruction[(uint8_t)c >> 1]) {
            op = (uint8_t)c >> 1;
            if (c >> 8 != 0)
                vm->last_run = c;
            break;
        }
    } while (budget > 0);
    vm->ip = ip;
    loop->dp = dp;
    m->budget = budget;
    return op;
}

enum state desk_run(struct machine *m)
{
    struct desk *vm = m->vm;
    enum state state = STATE_RUNNING;
    if (vm->ip_stride == 0)
        set_strides(m, vm);
    if (vm->reading.data && m->budget > 0) {
        m->budget--;
        state = keep_reading(m, vm);
    }
    while (state == STATE_RUNNING && m->budget > 0) {
        uint8_t op = run_to_instruction(m, vm);
        if (op != 0)
            state = run_instruction(m, vm, op);
    }
    return state;
}
