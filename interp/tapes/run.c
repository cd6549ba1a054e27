#include "interp/tapes/tapes.h"

/* Returns true if the line went on to another page, and so may have been long. */
static NOINLINE bool print_line(struct sink *out, const struct page *tape, uint32_t start)
{
    const int32_t *page = tape_page(tape, start);
    uint32_t index = start;
    for (int32_t value; (value = page[index % PAGE_CELLS]) != TAPE_BLANK;) {
        value %= TAPE_BLANK;
        sink_byte_inline(out, (uint8_t)deck_symbols[value < 0 ? value + TAPE_BLANK : value]);
        if (++index % PAGE_CELLS == 0)
            page = tape_page(tape, index);
    }
    sink_byte_inline(out, '\n');
    return (index ^ start) >= PAGE_CELLS;
}

static void read_line(struct machine *m, struct page **tape)
{
    struct deck *vm = machine_vm(m);
    /* While input is awaited, the `i` is still to run. */
    vm->next--;
    for (int32_t c; (c = machine_read(m)) != '\n' && c != INPUT_END;) {
        int value = deck_symbol_value(c);
        if (value >= 0)
            tape_write(m, tape, vm->position + vm->line_read++, value);
    }
    tape_write(m, tape, vm->position + vm->line_read, TAPE_BLANK);
    vm->line_read = 0;
    vm->next++;
}

/* Finishes the operation before vm->next, at which run_in_page has stopped. */
static void run_rare(struct machine *m, enum op op)
{
    enum { WORK_OF_A_LONG_LINE = 1 << 10 };
    struct deck *vm = machine_vm(m);
    struct page **data = &vm->tapes[vm->running + 1];
    if (op == OP_STAMP) {
        tape_write(m, data + 1, vm->position, tape_read(*data, vm->position));
    } else if (op == OP_PRINT) {
        machine_work(m, WORK_OF_A_LONG_LINE);
    } else if (op == OP_INPUT) {
        read_line(m, data);
    } else if (op == OP_END) {
        if (vm->running + 1 == vm->output) {
            vm->next--;
            machine_end(m);
        }
        vm->running++;
        deck_compile(m);
    } else if (op >= OP_OPEN) {
        machine_fail(m, PACKED("this '%c' has no partner"), OP_SYMBOLS[op]);
    } else if (op >= OP_DIVIDE && vm->memory == 0) {
        machine_fail(m, PACKED("'%c' divides by zero"), OP_SYMBOLS[op]);
    } else {
        /* Arithmetic on a blank page: make the page, then take the step again. */
        tape_writable_page(m, data, vm->position);
        vm->next--;
        m->budget++;
    }
}

/* Signed, and -2^31 / -1 wraps, which C leaves undefined. */
INLINE uint32_t quotient(uint32_t dividend, uint32_t divisor)
{
    return divisor == UINT32_MAX ? 0 - dividend : (uint32_t)((int32_t)dividend / (int32_t)divisor);
}

/*
 * The inner loop: threaded code, with the state in registers. Returns OP_NOTHING when the budget is
 * spent, or else an operation that it has charged for but left to run_rare.
 */
static NOINLINE enum op run_in_page(struct machine *m)
{
    static const void *const handlers[] = {
        [OP_RIGHT] = &&move,        [OP_LEFT] = &&move,         [OP_LOAD] = &&load,
        [OP_STAMP] = &&stamp,       [OP_ADD] = &&add,           [OP_SUBTRACT] = &&subtract,
        [OP_MULTIPLY] = &&multiply, [OP_DIVIDE] = &&divide,     [OP_REMAINDER] = &&divide,
        [OP_OPEN] = &&open,         [OP_CLOSE] = &&close,       [OP_PRINT] = &&output,
        [OP_INPUT] = &&leave,       [OP_RIGHT_BY] = &&right_by, [OP_LEFT_BY] = &&left_by,
        [OP_END] = &&leave,         [OP_NOTHING] = &&dispatch,
    };
    struct deck *vm = machine_vm(m);
    const uint32_t *next = vm->code + vm->next;
    int budget = (int)m->budget;
    uint32_t memory = (uint32_t)vm->memory;
    uint32_t offset = vm->position; /* from `first`, the start of the page */
    uint32_t first = 0;
    uint32_t word = 0;
    /* The pages at the position. They are written only if they are not tape_blank_page. */
    uint32_t *data = NULL;
    uint32_t *below = NULL;
    const uint32_t *blank = (const uint32_t *)tape_blank_page;

turn_page:
    first += offset - offset % PAGE_CELLS;
    offset %= PAGE_CELLS;
    data = (uint32_t *)tape_page(vm->tapes[vm->running + 1], first);
    below = NULL;
dispatch:
    if (UNLIKELY(--budget < 0)) {
        budget = 0;
        word = OP_NOTHING;
        goto leave;
    }
    word = *next++;
    goto *handlers[word & OP_MASK];

left_by:
    offset -= *next++;
    goto moved;
right_by:
    offset += *next++;
    goto moved;
move:
    offset += (uint32_t)((int32_t)word >> OP_BITS);
moved:
    if (LIKELY(offset < PAGE_CELLS))
        goto dispatch;
    goto turn_page;
load:
    memory = data[offset];
    goto dispatch;
stamp:
    if (UNLIKELY(!below)) {
        if (vm->running + 1 == vm->output)
            goto dispatch;
        below = (uint32_t *)tape_page(vm->tapes[vm->running + 2], first);
        if (below == blank)
            goto leave;
    }
    below[offset] = data[offset];
    goto dispatch;
add:
    if (data == blank)
        goto leave;
    data[offset] += memory;
    goto dispatch;
subtract:
    if (data == blank)
        goto leave;
    data[offset] -= memory;
    goto dispatch;
multiply:
    if (data == blank)
        goto leave;
    data[offset] *= memory;
    goto dispatch;
divide:
    if (data == blank || memory == 0)
        goto leave;
    data[offset] = word == OP_DIVIDE ? quotient(data[offset], memory)
                                     : data[offset] - quotient(data[offset], memory) * memory;
    goto dispatch;
open:
    if (memory != 0)
        goto dispatch;
    goto jump;
close:
    if (memory == 0)
        goto dispatch;
jump:
    if (word >> OP_BITS == 0)
        goto leave;
    next = vm->code + (word >> OP_BITS);
    goto dispatch;
output:
    if (!print_line(&m->channel->out, vm->tapes[vm->output], first + offset))
        goto dispatch;
    word = OP_PRINT;
leave:
    vm->next = (unsigned)(next - vm->code);
    vm->memory = (int32_t)memory;
    vm->position = first + offset;
    m->budget = (unsigned)budget;
    return word & OP_MASK;
}

void deck_run(struct machine *m)
{
    const struct deck *vm = machine_vm(m);
    if (vm->output == 0)
        machine_end(m);
    for (enum op op; (op = run_in_page(m)) != OP_NOTHING;)
        run_rare(m, op);
}
