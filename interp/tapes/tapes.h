/* Tapes all the way down: each tape in turn runs as a program whose data is the tape below. */
#pragma once

#include "interp/buffer.h"
#include "interp/tapes/tape.h"

/*
 * The running tape is compiled to a word a cell. It is the operation, and for a bracket that has a
 * partner, the index after that partner above it.
 */
enum op {
    OP_RIGHT,
    OP_LEFT,
    OP_LOAD,
    OP_STAMP,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_REMAINDER,
    OP_PRINT,
    OP_INPUT,
    OP_OPEN,
    OP_CLOSE,
    OP_END,
    OP_MOVE_BY, /* the next word, which stands for the count's cell */
    OP_NONE,
};

enum { OP_BITS = 4 };

_Static_assert(OP_OPEN % 2 == 1 && OP_CLOSE % 2 == 0, "the engine tells the brackets apart so");

/* The symbol of each operation before OP_END. */
#define OP_SYMBOLS "><^V+-*/%OI[]"

struct tapes {
    uint32_t *code;
    unsigned next; /* index in `code` */
    uint32_t position;
    int32_t memory;
    struct page **tapes; /* those above the running one have been freed */
    unsigned running;
    unsigned output;    /* the index of the last tape */
    uint32_t line_read; /* symbols that an unfinished `i` has written */
    struct source text; /* at the start of the running tape */
};
VM_FITS(struct tapes);

extern const char tapes_symbols[TAPE_BLANK + 1];

/* Returns the value of a character, or -1 if it is not a symbol. */
int tapes_symbol_value(int32_t c);
/* Returns the next cell of the source, TAPE_BLANK for a closing #, or SOURCE_END. */
int tapes_next_cell(struct source *text);
void tapes_skip_line(struct source *text);
/* Reads up to the cell of that index, or else to the tape's end. Returns whether it has the cell.
 */
bool tapes_seek_cell(struct source *text, unsigned index);
/* Compiles the running tape, which cannot change while it runs. */
void tapes_compile(struct machine *m);
void tapes_next_tape(struct machine *m);

void tapes_run(struct machine *m);
void tapes_draw(struct machine *m, struct view *view);
/* The character that stands for a value. */
uint32_t tapes_picture(int32_t value);
void tapes_word_step(struct machine *m, struct caption *caption);
extern const struct inspector tapes_inspector;
extern const struct advice tapes_advice;
