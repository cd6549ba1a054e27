#include "interp/tapes/tapes.h"

/* Returns true if the line went on to another page, and so may have been long. */
static NOINLINE bool print_line(struct sink *out, const struct page *tape, uint32_t index)
{
    for (bool turned = false;; turned = true) {
        const int32_t *page = tapes_page(tape, index);
        do {
            int32_t value = page[index % PAGE_CELLS];
            if ((uint32_t)value >= TAPE_BLANK) {
                if (value == TAPE_BLANK) {
                    sink_byte_inline(out, '\n');
                    return turned;
                }
                value %= TAPE_BLANK;
                if (value < 0)
                    value += TAPE_BLANK;
            }
            sink_byte_inline(out, (uint8_t)tapes_symbols[value]);
        } while (++index % PAGE_CELLS != 0);
    }
}

static void read_line(struct machine *m, struct page **tape)
{
    struct tapes *vm = machine_vm(m);
    /* While input is awaited, the `i` is still to run. */
    vm->next--;
    for (int32_t c; (c = machine_read(m)) != '\n' && c != INPUT_END;) {
        int value = tapes_symbol_value(c);
        if (value >= 0)
            tapes_write(m, tape, vm->position + vm->line_read++, value);
    }
    tapes_write(m, tape, vm->position + vm->line_read, TAPE_BLANK);
    vm->line_read = 0;
    vm->next++;
}

/* Finishes the operation before vm->next, at which run_in_page has stopped. */
static void run_rare(struct machine *m, enum op op)
{
    enum { WORK_OF_A_LONG_LINE = 1 << 10 };
    struct tapes *vm = machine_vm(m);
    struct page **data = &vm->tapes[vm->running + 1];
    if (op == OP_STAMP) {
        tapes_write(m, data + 1, vm->position, tapes_read(*data, vm->position));
    } else if (op == OP_PRINT) {
        if (options_use_pins(&m->job->options))
            print_line(&m->channel->out, vm->tapes[vm->output], vm->position);
        machine_work(m, WORK_OF_A_LONG_LINE);
    } else if (op == OP_INPUT) {
        read_line(m, data);
    } else if (op == OP_END) {
        if (vm->running + 1 == vm->output) {
            vm->next--;
            machine_end(m);
        }
        tapes_next_tape(m);
    } else if (op >= OP_OPEN) {
        machine_fail(m, MESSAGE("this '%c' has no partner"), OP_SYMBOLS[op]);
    } else if (op >= OP_DIVIDE && vm->memory == 0) {
        machine_fail(m, MESSAGE("'%c' divides by zero"), OP_SYMBOLS[op]);
    } else {
        /* Arithmetic on a blank page: make the page, then take the step again. */
        tapes_writable_page(m, data, vm->position);
        vm->next--;
        m->budget++;
    }
}

/* Signed, and -2^31 / -1 wraps, which C leaves undefined. */
INLINE uint32_t divide(uint32_t a, uint32_t b, bool for_remainder)
{
    uint32_t quotient = b == UINT32_MAX ? 0 - a : (uint32_t)((int32_t)a / (int32_t)b);
    return for_remainder ? a - quotient * b : quotient;
}

/*
 * The inner loop, with the state in registers. Returns OP_NONE when the budget is spent, or else an
 * operation that it has charged for but left to run_rare.
 */
static NOINLINE ON_A_CACHE_LINE enum op run_in_page(struct machine *m)
{
    struct tapes *vm = machine_vm(m);
    const uint32_t *blank = (const uint32_t *)tapes_blank_page;
    const uint32_t *next = vm->code + vm->next;
    int budget = (int)m->budget;
    uint32_t memory = (uint32_t)vm->memory;
    uint32_t offset = vm->position; /* from `first`, the start of the page */
    uint32_t first = 0;

    /* The pages at the position. They are written only if they are not blank. */
    uint32_t *data = NULL;
    uint32_t *below = NULL;

turn_page:
    first += offset - offset % PAGE_CELLS;
    offset %= PAGE_CELLS;
    data = (uint32_t *)tapes_page(vm->tapes[vm->running + 1], first);
    below = NULL;

    while (LIKELY(--budget >= 0)) {
        uint32_t word = *next++;
        KEEP(next);
        switch (word) {
        case OP_MOVE_BY:
            offset += *next++;
            /* fall through */
        case OP_NONE:
            if (LIKELY(offset < PAGE_CELLS))
                continue;
            goto turn_page;
        case OP_LEFT:
            if (LIKELY(--offset < PAGE_CELLS))
                continue;
            goto turn_page;
        case OP_RIGHT:
            if (LIKELY(++offset != PAGE_CELLS))
                continue;
            goto turn_page;
        case OP_LOAD:
            memory = data[offset];
            continue;
        case OP_STAMP:
            if (UNLIKELY(!below) &&
                (below = (uint32_t *)tapes_page(vm->tapes[vm->running + 2], first)) == blank)
                break;
            below[offset] = data[offset];
            continue;
        case OP_ADD:
            if (data == blank)
                break;
            data[offset] += memory;
            continue;
        case OP_SUBTRACT:
            if (data == blank)
                break;
            data[offset] -= memory;
            continue;
        case OP_MULTIPLY:
            if (data == blank)
                break;
            data[offset] *= memory;
            continue;
        case OP_DIVIDE:
        case OP_REMAINDER:
            if (data == blank || memory == 0)
                break;
            data[offset] = divide(data[offset], memory, next[-1] == OP_REMAINDER);
            continue;
        case OP_PRINT:
            /* A request can fail, so it has to wait until the state is saved. */
            if (!options_use_pins(&m->job->options) &&
                !print_line(&m->channel->out, vm->tapes[vm->output], first + offset))
                continue;
            break;
        case OP_INPUT:
        case OP_END:
            break;
        default:
            /* A bracket: of the two, only OP_OPEN is odd. */
            if (memory != 0 ? word & 1 : ~word & 1)
                continue;
            if (word >> OP_BITS == 0)
                break;
            next = vm->code + (word >> OP_BITS);
            continue;
        }
        break;
    }
    vm->next = (unsigned)(next - vm->code);
    vm->memory = (int32_t)memory;
    vm->position = first + offset;
    m->budget = budget < 0 ? 0 : (unsigned)budget;
    return budget < 0 ? OP_NONE : next[-1];
}

void tapes_run(struct machine *m)
{
    const struct tapes *vm = machine_vm(m);
    if (vm->output == 0)
        machine_end(m);
    for (enum op op; (op = run_in_page(m)) != OP_NONE;)
        run_rare(m, op);
}
