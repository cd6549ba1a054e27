/*
 * Between one branch and the next, the head's path does not depend on any value. Such a stretch is
 * compiled once into a block, in which blanks and moves cost nothing, numbers and text have been
 * read, and the budget and the stack are checked only at the start.
 */
#pragma once

#include "interp/8track/8track.h"

enum operation_kind {
    OP_PUSH,
    OP_LOAD,
    OP_STORE,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE, /* only ever the first, so that a zero can be left to run.c */
    OP_EQUAL,
    OP_NOT,
    OP_DUPLICATE,
    OP_DISCARD,
    OP_PRINT_NUMBER,
    OP_PRINT_TEXT, /* its bytes take the place of the operations that follow */
    /* Each block ends in one of these. */
    OP_BRANCH,
    OP_GO_ON,
};

struct operation {
    uint8_t kind;
    bool to_stderr;
    union {
        uint32_t number; /* or the text's length */
        uint32_t *cell;
    };
};

struct place {
    unsigned track, column;
};

struct block_exit {
    struct place to;
    struct block *block; /* there, once it has been looked up */
};

struct block {
    struct place from;
    struct block *next_in_bucket;
    unsigned steps;             /* 0 if the first instruction has to be left to run.c */
    unsigned needs;             /* values on the stack */
    unsigned growth;            /* of the stack, at its highest */
    struct block_exit exits[2]; /* the second is for a branch that is taken */
    struct operation operations[];
};

enum { MOST_OPERATIONS = 48 };
#define LARGEST_BLOCK (sizeof(struct block) + MOST_OPERATIONS * sizeof(struct operation))

/* How many operations that much text takes the place of. */
INLINE unsigned block_text_slots(unsigned length)
{
    return (length + (unsigned)sizeof(struct operation) - 1) / (unsigned)sizeof(struct operation);
}

/* A byte for each column has a bit for each track; tracks 8 apart share one. */
INLINE uint8_t block_written_bit(unsigned track)
{
    return (uint8_t)(1U << track % 8);
}

/*
 * Fills in a block that has its `from` and LARGEST_BLOCK bytes, and returns its end. It takes no
 * cell for code that `written` marks, and stores only to those.
 */
void *track8_compile(const struct machine *m, const uint8_t *written, struct block *block);
