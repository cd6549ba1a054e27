#include "interp/tapes/tapes.h"

#include <string.h>

const char tapes_symbols[TAPE_BLANK + 1] =
    "0123456789 ABCDEFGHIJKLMNOPQRSTUVWXYZ!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";

int tapes_symbol_value(int32_t c)
{
    /* The table is runs of ASCII, in which lower case stands for upper. */
    static const struct {
        uint8_t first, last, value;
    } runs[] = {{'{', '~', 65}, {'a', 'z', 11}, {'[', '`', 59}, {'A', 'Z', 11},
                {':', '@', 52}, {'0', '9', 0},  {'!', '/', 37}, {' ', ' ', 10}};
    for (unsigned i = 0; i < COUNT(runs); i++)
        if (c >= runs[i].first)
            return c <= runs[i].last ? runs[i].value + c - runs[i].first : -1;
    return -1;
}

int tapes_next_cell(struct source *text)
{
    for (int32_t c; (c = source_next(text)) != SOURCE_END;) {
        if (c == '#')
            return TAPE_BLANK;
        if (c == '\\') {
            c = source_next(text);
            if (c != '#' && c != '\\')
                while (c != '\n')
                    c = source_next(text);
        }
        int value = tapes_symbol_value(c);
        if (value >= 0)
            return value;
    }
    return SOURCE_END;
}

void tapes_skip_line(struct source *text)
{
    while (!text->line_ended)
        source_next(text);
}

bool tapes_seek_cell(struct source *text, unsigned index)
{
    for (; (unsigned)tapes_next_cell(text) < TAPE_BLANK; index--)
        if (index == 0)
            return true;
    return false;
}

static void load_tapes(struct machine *m, struct source *text)
{
    struct tapes *vm = machine_vm(m);
    struct buffer tapes = {0};
    vm->text = *text;
    vm->memory = TAPE_BLANK;

    /* The last round finds nothing to read, and so adds the output tape. */
    for (bool closed = true; closed;) {
        struct page **tape = buffer_extend(m, &tapes, sizeof(struct page *));
        *tape = NULL;
        int value = 0;
        int32_t *page = NULL;
        for (uint32_t i = 0; (value = tapes_next_cell(text)) >= 0 && value != TAPE_BLANK; i++) {
            if (i % PAGE_CELLS == 0)
                page = tapes_writable_page(m, tape, i);
            page[i % PAGE_CELLS] = value;
        }
        closed = value == TAPE_BLANK || *tape;
        tapes_skip_line(text);
    }
    vm->tapes = tapes.data;
    vm->output = tapes.length / (unsigned)sizeof(struct page *) - 1;
    tapes_compile(m);
}

/* `ops` has one for each symbol, and for the blank. */
static enum op op_of(const uint8_t *ops, int32_t value)
{
    return (uint32_t)value <= TAPE_BLANK ? ops[value] : OP_NONE;
}

/* Reads a tape from index 0 on, and looks each page up only once. */
struct reader {
    const struct page *tape;
    const int32_t *page;
};

static int32_t read_in_order(struct reader *reader, uint32_t index)
{
    if (index % PAGE_CELLS == 0)
        reader->page = tapes_page(reader->tape, index);
    return reader->page[index % PAGE_CELLS];
}

void tapes_compile(struct machine *m)
{
    struct tapes *vm = machine_vm(m);
    struct reader reader = {.tape = vm->tapes[vm->running]};
    unsigned length = 1;
    while (read_in_order(&reader, length - 1) != TAPE_BLANK)
        length++;
    machine_free(m, vm->code);
    uint32_t *code = vm->code = machine_alloc(m, length * sizeof *code);

    uint8_t ops[TAPE_BLANK + 1];
    memset(ops, OP_NONE, sizeof ops);
    for (unsigned op = OP_RIGHT; op < OP_END; op++)
        ops[tapes_symbol_value(OP_SYMBOLS[op])] = (uint8_t)op;
    ops[TAPE_BLANK] = OP_END;

    /* Until its partner comes, each [ holds the one that was open before it. */
    unsigned after_open = 0;
    for (unsigned i = 0; i < length; i++) {
        enum op op = op_of(ops, read_in_order(&reader, i));
        unsigned argument = 0;
        if (op <= OP_LEFT) {
            int32_t count = read_in_order(&reader, i + 1);
            if (op_of(ops, count) == OP_NONE) {
                code[i++] = OP_MOVE_BY;
                code[i] = op == OP_RIGHT ? (uint32_t)count : 0 - (uint32_t)count;
                continue;
            }
        } else if (op == OP_OPEN) {
            argument = after_open;
            after_open = i + 1;
        } else if (op == OP_CLOSE && after_open > 0) {
            argument = after_open;
            after_open = code[argument - 1] >> OP_BITS;
            code[argument - 1] = (i + 1) << OP_BITS | OP_OPEN;
        } else if (op == OP_STAMP && vm->running + 1 == vm->output) {
            op = OP_NONE;
        }
        code[i] = argument << OP_BITS | op;
    }
    while (after_open > 0) {
        uint32_t *unmatched = &code[after_open - 1];
        after_open = *unmatched >> OP_BITS;
        *unmatched = OP_OPEN;
    }
    vm->next = 0;
}

void tapes_next_tape(struct machine *m)
{
    struct tapes *vm = machine_vm(m);
    tapes_free(m, &vm->tapes[vm->running++]);
    tapes_compile(m);
    while ((unsigned)tapes_next_cell(&vm->text) < TAPE_BLANK)
        continue;
    tapes_skip_line(&vm->text);
}

/* A cell that an earlier tape added has no place in the source, so it gets the tape's end. */
static bool locate_tapes(const struct machine *m, unsigned index, struct position *at)
{
    const struct tapes *vm = machine_vm(m);
    struct source text = vm->text;
    tapes_seek_cell(&text, m->mid_step && vm->next > 0 ? vm->next - 1 : vm->next);
    *at = text.at;
    return index == 0;
}

const struct language language_tapes = {
    .name = "tapes",
    .extensions = "tapes",
    .card =
        HELP_MESSAGE("Each tape works on the one below it. An output tape lies below the last.\n"
                     "0-9 are 0-9, space is 10, A-Z are 11-36. An unwritten cell holds 69.\n"
                     "> <\tmove right, left; a count may follow\n"
                     "^\tcopy the cell to memory\n"
                     "v\tcopy the cell one tape down\n"
                     "+-*/%%\tcell = cell op memory\n"
                     "[ ]\tloop while memory is not 0\n"
                     "i o\tread, print a line\n"
                     "# \\\tend the tape, start a comment\n"),
    .load = load_tapes,
    .run = tapes_run,
    .locate = locate_tapes,
    .draw = FOR_DEBUGGER(tapes_draw),
    .inspector = FOR_DEBUGGER(&tapes_inspector),
    .advice = FOR_HELP(&tapes_advice),
};
