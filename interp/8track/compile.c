/* Follows the head ahead of time. Whatever could fail or end the run ends the block before it. */
#include "interp/8track/block.h"

enum {
    MOST_STEPS = 256,
    /* From here a block ends with its lap, so that a loop with no branch needs few blocks. */
    LONG_BLOCK = 64,
    UNKNOWN = 0x110000, /* in place of a cell that may change, or lies too far ahead */
};

struct compiler {
    const struct track8 *vm;
    const struct options *options;
    const uint8_t *written;
    struct block *block;
    struct operation *next;
    struct place at;
    unsigned steps;
    int depth; /* of the stack, from what it was at the start */
};

static bool is_written(const struct compiler *compiler, unsigned track, unsigned column)
{
    return compiler->written[column] & block_written_bit(track);
}

static uint32_t take_cell(struct compiler *compiler)
{
    struct place *at = &compiler->at;
    if (compiler->steps == MOST_STEPS || is_written(compiler, at->track, at->column))
        return UNKNOWN;
    uint32_t c = track8_track(compiler->vm, at->track)[at->column];
    at->column = at->column + 1 == compiler->vm->width ? 0 : at->column + 1;
    compiler->steps++;
    return c;
}

static struct operation *emit(struct compiler *compiler, uint8_t kind, int pops, int pushes)
{
    struct block *block = compiler->block;
    if (pops - compiler->depth > (int)block->needs)
        block->needs = (unsigned)(pops - compiler->depth);
    compiler->depth += pushes - pops;
    if (compiler->depth > (int)block->growth)
        block->growth = (unsigned)compiler->depth;
    compiler->next->kind = kind;
    return compiler->next++;
}

/* These return false, having emitted nothing, if the instruction has to be left to run.c. */

static bool read_number(struct compiler *compiler, uint32_t *number)
{
    uint32_t c = take_cell(compiler);
    if (!is_digit(c))
        return false;
    for (*number = 0; is_digit(c); c = take_cell(compiler))
        if (__builtin_mul_overflow(*number, 10, number) ||
            __builtin_add_overflow(*number, c - '0', number))
            return false;
    return c == '.';
}

static bool compile_number(struct compiler *compiler, uint32_t op)
{
    const struct track8 *vm = compiler->vm;
    uint32_t number = 0;
    if (!read_number(compiler, &number))
        return false;
    if (op == '>') {
        emit(compiler, OP_PUSH, 0, 1)->number = number;
        return true;
    }

    unsigned track = number + vm->numbering;
    unsigned column = (compiler->at.column > 0 ? compiler->at.column : vm->width) - 1;
    if (!track8_has_track(compiler->options, track))
        return false;
    uint32_t *cells = track8_track(vm, track);
    if (op == '|')
        emit(compiler, OP_LOAD, 0, 1)->cell = cells + column;
    else if (cells != vm->blank && is_written(compiler, track, column))
        emit(compiler, OP_STORE, 1, 0)->cell = cells + column;
    else
        return false;
    return true;
}

static bool compile_text(struct compiler *compiler)
{
    uint8_t *start = (uint8_t *)(compiler->next + 1);
    uint8_t *last_slot = (uint8_t *)(compiler->block->operations + MOST_OPERATIONS - 1);
    struct sink text = {.next = start, .end = last_slot};
    uint32_t c = 0;
    while ((c = take_cell(compiler)) != '"' && c != '`') {
        if (c == UNKNOWN || (c == '\\' && (c = track8_unescape(take_cell(compiler))) == 0))
            return false;
        sink_char(&text, c);
    }
    if (text.next == text.end)
        return false;
    struct operation *operation = emit(compiler, OP_PRINT_TEXT, 0, 0);
    operation->to_stderr = c == '`';
    operation->number = (uint32_t)(text.next - start);
    compiler->next += block_text_slots(operation->number);
    return true;
}

static bool compile_move(struct compiler *compiler, uint32_t op)
{
    unsigned track = compiler->at.track + (op == '#' || op == '\\' ? 1 : UINT32_MAX);
    if (track >= compiler->options->programs)
        return false;
    if (op == '#' || op == '^') {
        compiler->at.track = track;
    } else {
        compiler->block->exits[1].to = (struct place){track, compiler->at.column};
        emit(compiler, OP_BRANCH, 1, 0);
    }
    return true;
}

static bool compile_plain(struct compiler *compiler, uint32_t op)
{
    static const struct {
        uint8_t op, kind, pops, pushes;
    } plain[] = {
        {'+', OP_ADD, 2, 1},          {'-', OP_SUBTRACT, 2, 1}, {'*', OP_MULTIPLY, 2, 1},
        {'%', OP_DIVIDE, 2, 1},       {'=', OP_EQUAL, 2, 1},    {'!', OP_NOT, 1, 1},
        {'~', OP_DUPLICATE, 1, 2},    {',', OP_DISCARD, 1, 0},  {'d', OP_PRINT_NUMBER, 1, 0},
        {'D', OP_PRINT_NUMBER, 1, 0},
    };
    if (op == '%' && compiler->next != compiler->block->operations)
        return false;
    for (unsigned i = 0; i < COUNT(plain); i++) {
        if (plain[i].op == op) {
            emit(compiler, plain[i].kind, plain[i].pops, plain[i].pushes)->to_stderr = op == 'D';
            return true;
        }
    }
    return false;
}

static bool compile_instruction(struct compiler *compiler, uint32_t op)
{
    if (op == '>' || op == '|' || op == ']')
        return compile_number(compiler, op);
    /* A request can fail. */
    if ((op == '"' || op == 'd') && options_use_pins(compiler->options))
        return false;
    if (op == '"')
        return compile_text(compiler);
    if (op == '#' || op == '^' || op == '\\' || op == '/')
        return compile_move(compiler, op);
    return track8_is_blank(op) || compile_plain(compiler, op);
}

void *track8_compile(const struct machine *m, const uint8_t *written, struct block *block)
{
    struct compiler compiler = {
        .vm = machine_vm(m),
        .options = &m->job->options,
        .written = written,
        .block = block,
        .next = block->operations,
        .at = block->from,
    };
    block->exits[0].to = block->from;
    while (compiler.next < block->operations + MOST_OPERATIONS - 1) {
        uint32_t op = take_cell(&compiler);
        if (!compile_instruction(&compiler, op))
            break;
        block->exits[0].to = compiler.at;
        block->steps = compiler.steps;
        if (op == '\\' || op == '/')
            return compiler.next;
        if (compiler.at.column == 0 && compiler.steps >= LONG_BLOCK)
            break;
    }
    emit(&compiler, OP_GO_ON, 0, 0);
    return compiler.next;
}
