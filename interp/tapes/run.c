#include "interp/tapes/tapes.h"

static NOINLINE void print_line(struct machine *m, const struct page *tape, uint32_t index)
{
    struct sink *out = &m->channel->out;
    for (;; index += PAGE_CELLS - index % PAGE_CELLS) {
        const int32_t *page = tape_page(tape, index);
        for (const int32_t *cell = page + index % PAGE_CELLS; cell != page + PAGE_CELLS; cell++) {
            int32_t value = *cell;
            if ((uint32_t)value >= TAPE_BLANK) {
                if (value == TAPE_BLANK) {
                    sink_byte_inline(out, '\n');
                    return;
                }
                value = (value % TAPE_BLANK + TAPE_BLANK) % TAPE_BLANK;
            }
            sink_byte_inline(out, (uint8_t)deck_symbols[value]);
        }
        machine_work(m, PAGE_CELLS);
    }
}

/* Returns false if the rest of the line has yet to come. */
static bool read_line(struct machine *m, struct deck *vm, struct page **tape)
{
    for (int32_t c; (c = machine_read(m)) != '\n' && c != INPUT_END;) {
        if (c == INPUT_WAIT)
            return false;
        int value = deck_symbol_value(c);
        if (value >= 0)
            tape_write(m, tape, vm->position + vm->line_read++, value);
    }
    tape_write(m, tape, vm->position + vm->line_read, TAPE_BLANK);
    vm->line_read = 0;
    return true;
}

/* Does what made run_in_page stop at the operation before vm->next. */
static enum state run_rare(struct machine *m, struct deck *vm, enum op op)
{
    struct page **data = &vm->tapes[vm->running + 1];
    int32_t value = tape_read(*data, vm->position);
    switch (op) {
    case OP_STAMP:
        if (vm->running + 1 < vm->output)
            tape_write(m, data + 1, vm->position, value);
        break;
    case OP_OPEN:
    case OP_CLOSE:
        machine_fail(m, "this '%c' has no partner", OP_SYMBOLS[op]);
    case OP_INPUT:
        if (read_line(m, vm, data))
            break;
        vm->next--;
        m->budget++;
        return STATE_NEEDS_INPUT;
    case OP_END:
        if (vm->running + 1 == vm->output) {
            vm->next--;
            return STATE_ENDED;
        }
        vm->running++;
        deck_compile(m);
        break;
    default:
        if (vm->memory == 0 && (op == OP_DIVIDE || op == OP_REMAINDER))
            machine_fail(m, "'%c' divides by zero", OP_SYMBOLS[op]);
        /* Arithmetic on a blank page: make the page, then take the step again. */
        tape_writable_page(m, data, vm->position);
        vm->next--;
        m->budget++;
    }
    return STATE_RUNNING;
}

/*
 * The inner loop, with the state in registers. Returns OP_NOTHING when the budget is spent, or an
 * operation that it has charged for but left to run_rare.
 */
static NOINLINE enum op run_in_page(struct machine *m, struct deck *vm)
{
    const uint32_t *next = vm->code + vm->next;
    unsigned budget = m->budget;
    int32_t memory = vm->memory;
    uint32_t offset = vm->position % PAGE_CELLS;
    uint32_t first = vm->position - offset;
    uint32_t word = 0;
    /* The pages at the position. They are written only if they are not tape_blank_page. */
    int32_t *data = NULL;
    int32_t *below = NULL;

turn_page:
    first += offset - offset % PAGE_CELLS;
    offset %= PAGE_CELLS;
    data = (int32_t *)tape_page(vm->tapes[vm->running + 1], first);
    below = NULL;

    while (LIKELY(budget != 0)) {
        budget--;
        word = *next++;
        switch ((enum op)(word & OP_MASK)) {
        case OP_RIGHT:
            if (++offset >= PAGE_CELLS)
                goto turn_page;
            continue;
        case OP_LEFT:
            if (--offset >= PAGE_CELLS)
                goto turn_page;
            continue;
        case OP_RIGHT_BY:
            offset += *next++;
            if (offset >= PAGE_CELLS)
                goto turn_page;
            continue;
        case OP_LEFT_BY:
            offset -= *next++;
            if (offset >= PAGE_CELLS)
                goto turn_page;
            continue;
        case OP_LOAD:
            memory = data[offset];
            continue;
        case OP_STAMP:
            if (UNLIKELY(!below)) {
                if (vm->running + 1 == vm->output)
                    continue;
                below = (int32_t *)tape_page(vm->tapes[vm->running + 2], first);
                if (below == tape_blank_page)
                    break;
            }
            below[offset] = data[offset];
            continue;
        case OP_ADD:
            if (data == tape_blank_page)
                break;
            data[offset] = (int32_t)((uint32_t)data[offset] + (uint32_t)memory);
            continue;
        case OP_SUBTRACT:
            if (data == tape_blank_page)
                break;
            data[offset] = (int32_t)((uint32_t)data[offset] - (uint32_t)memory);
            continue;
        case OP_MULTIPLY:
            if (data == tape_blank_page)
                break;
            data[offset] = (int32_t)((uint32_t)data[offset] * (uint32_t)memory);
            continue;
        case OP_DIVIDE:
            if (data == tape_blank_page || memory == 0)
                break;
            /* C leaves -2^31 / -1 undefined. */
            data[offset] =
                memory == -1 ? (int32_t)(0 - (uint32_t)data[offset]) : data[offset] / memory;
            continue;
        case OP_REMAINDER:
            if (data == tape_blank_page || memory == 0)
                break;
            data[offset] = memory == -1 ? 0 : data[offset] % memory;
            continue;
        case OP_OPEN:
            if (memory != 0)
                continue;
            goto jump;
        case OP_CLOSE:
            if (memory == 0)
                continue;
jump:
            if (word >> OP_BITS == 0)
                break;
            next = vm->code + (word >> OP_BITS);
            continue;
        case OP_PRINT:
            m->budget = budget;
            vm->next = (unsigned)(next - vm->code);
            print_line(m, vm->tapes[vm->output], first + offset);
            continue;
        case OP_NOTHING:
            continue;
        case OP_INPUT:
        case OP_END:
            break;
        default:
            __builtin_unreachable();
        }
        goto leave;
    }
    word = OP_NOTHING;

leave:
    vm->next = (unsigned)(next - vm->code);
    vm->memory = memory;
    vm->position = first + offset;
    m->budget = budget;
    return word & OP_MASK;
}

enum state deck_run(struct machine *m)
{
    struct deck *vm = m->vm;
    enum state state = vm->output == 0 ? STATE_ENDED : STATE_RUNNING;
    for (enum op op; state == STATE_RUNNING && (op = run_in_page(m, vm)) != OP_NOTHING;)
        state = run_rare(m, vm, op);
    return state;
}
