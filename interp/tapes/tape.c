/*
 * The pages form a digital search tree: level n branches on bit n of the page number. It needs no
 * balancing or rehashing, and is never more than 28 deep.
 */
#include "interp/tapes/tape.h"

#include <string.h>

const int32_t tapes_blank_page[PAGE_CELLS] = {[0 ... PAGE_CELLS - 1] = TAPE_BLANK};

const int32_t *tapes_page(const struct page *tape, uint32_t index)
{
    uint32_t first = index - index % PAGE_CELLS;
    for (uint32_t path = index / PAGE_CELLS; tape; tape = tape->branches[path & 1], path >>= 1)
        if (tape->first == first)
            return tape->cells;
    return tapes_blank_page;
}

int32_t *tapes_writable_page(struct machine *m, struct page **tape, uint32_t index)
{
    uint32_t first = index - index % PAGE_CELLS;
    for (uint32_t path = index / PAGE_CELLS; *tape; tape = &(*tape)->branches[path & 1], path >>= 1)
        if ((*tape)->first == first)
            return (*tape)->cells;

    struct page *page = machine_alloc(m, sizeof *page);
    memcpy(page->cells, tapes_blank_page, sizeof page->cells);
    page->first = first;
    page->branches[0] = page->branches[1] = NULL;
    *tape = page;
    return page->cells;
}

int32_t tapes_read(const struct page *tape, uint32_t index)
{
    return tapes_page(tape, index)[index % PAGE_CELLS];
}

void tapes_write(struct machine *m, struct page **tape, uint32_t index, int32_t value)
{
    if (tapes_read(*tape, index) != value)
        tapes_writable_page(m, tape, index)[index % PAGE_CELLS] = value;
}

void tapes_free(struct machine *m, struct page **tape)
{
    /* Rotations unroll the tree into a list, so no stack is needed. */
    for (struct page *page; (page = *tape) != NULL;) {
        struct page *left = page->branches[0];
        if (left) {
            page->branches[0] = left->branches[1];
            left->branches[1] = page;
            *tape = left;
        } else {
            *tape = page->branches[1];
            machine_free(m, page);
        }
    }
}
