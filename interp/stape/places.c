/*
 * Where the cells are in the source. Only an ASCII character knows where it came from. A loop, the
 * staples or any other cell is found by counting on from the nearest one before it.
 */
#include "interp/stape/lexer.h"
#include "interp/stape/stape.h"

/* Reads on by that many cells of one loop. Returns false if the loop ends sooner. */
static bool pass_cells(struct source *text, unsigned count)
{
    int32_t c = 0;
    for (unsigned depth = 0; count > 0;) {
        enum token token = stape_next_token(text, &c);
        if (token == TOKEN_END)
            return count == 1;
        /* An inner loop is one cell, at its opening bracket. */
        if (depth == 0 && --count > 0 && token == TOKEN_CLOSE)
            return false;
        if (token == TOKEN_OPEN)
            depth++;
        else if (token == TOKEN_CLOSE && depth > 0)
            depth--;
    }
    return true;
}

/* A pasted character knows where it came from, but that says nothing of its new neighbours. */
static bool can_count_from(cell c)
{
    return cell_origin(c) != 0 && !(c & CELL_PASTED);
}

/* The loops around this one have their DP on the way down to it, or else a walk's cursor. */
static bool find_cell(const struct machine *m, const struct loop *loop, unsigned index,
                      bool is_in_walk, struct position *at)
{
    enum { DEEPEST = LARGE_CPU ? 32 : 8 };
    unsigned counts[DEEPEST];
    unsigned depth = 0;
    uintptr_t origin = 0;
    while (loop && origin == 0) {
        if (depth == DEEPEST)
            return false;
        unsigned wanted = index > 0 ? index : loop->length;
        unsigned known = smaller(wanted, loop->length - 1);
        if (cell_origin(loop->cells[index]) == 0)
            while (known > 0 && !can_count_from(loop->cells[known]))
                known--;
        origin = cell_origin(loop->cells[known]);
        counts[depth++] = wanted - known;
        if ((loop = loop->parent))
            index = is_in_walk ? loop->cursor : loop->dp;
    }
    struct source text = m->source;
    while (text.next < m->job->text + origin)
        source_next(&text);
    while (depth > 0)
        if (!pass_cells(&text, counts[--depth]))
            return false;
    *at = text.at;
    return true;
}

/* The main loop's staples are at the end of the last line. Only the tutor can find all the rest. */
bool stape_has_cell(const struct machine *m, struct position at)
{
    struct source text = m->source;
    int32_t c = 0;
    enum token token = TOKEN_END;
    while ((token = stape_next_token(&text, &c)) != TOKEN_END && !position_equals(text.at, at))
        continue;
    bool knows_its_place = (token == TOKEN_CELL || token == TOKEN_ESCAPED_CELL) && c < CELL_WIDE;
    return position_equals(text.at, at) && (WITH_TUTOR || knows_its_place);
}

bool stape_locate_step(struct machine *m, unsigned index, struct position *at)
{
    const struct stape *vm = machine_vm(m);
    return index == 0 && find_cell(m, vm->loop, stape_coming_step(m).ip, false, at);
}

/* Returns the next loop, in the order in which they open. */
static struct loop *walk_on(struct loop *loop)
{
    struct loop *inner = NULL;
    while (loop && !(inner = stape_loop_next_inner(loop)))
        loop = loop->parent;
    return inner;
}

/* A DP that has not left its start is left out, or every number would have one. */
void stape_list_pointers(const struct machine *m, pointer_taker *take)
{
    enum { MOST_DATA_POINTERS = 256 };
    const struct stape *vm = machine_vm(m);
    struct position at;
    if (find_cell(m, vm->loop, vm->ip, false, &at))
        take(at, POINTER_IP);
    unsigned tried = 0;
    for (struct loop *loop = stape_main_loop(vm); loop; loop = walk_on(loop)) {
        bool is_listed = loop == vm->loop || (loop->dp != 0 && tried++ < MOST_DATA_POINTERS);
        if (is_listed && find_cell(m, loop, loop->dp, true, &at))
            take(at, POINTER_DP);
    }
}
