/* An endless tape that costs memory only where it has been written. */
#pragma once

#include "interp/machine.h"

enum { TAPE_BLANK = 69, PAGE_CELLS = LARGE_CPU ? 64 : 16 };

/* A tape is a pointer to the root of its pages, and NULL while it is blank. */
struct page {
    int32_t cells[PAGE_CELLS];
    uint32_t first; /* the index of cells[0] */
    struct page *branches[2];
};

extern const int32_t tapes_blank_page[PAGE_CELLS];

/* The cells of the page that holds `index`, which may be tapes_blank_page. */
const int32_t *tapes_page(const struct page *tape, uint32_t index);
/* The same, but made if need be. */
int32_t *tapes_writable_page(struct machine *m, struct page **tape, uint32_t index);

int32_t tapes_read(const struct page *tape, uint32_t index);
void tapes_write(struct machine *m, struct page **tape, uint32_t index, int32_t value);
void tapes_free(struct machine *m, struct page **tape);
