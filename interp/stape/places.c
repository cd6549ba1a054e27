/*
 * Where the cells are in the source. An ASCII character, and a loop that was written there, know
 * where they came from. Any other cell is found by counting on from the nearest one before it.
 */
#include "interp/stape/lexer.h"
#include "interp/stape/stape.h"

struct reader {
    struct source text;
    enum token token; /* the latest */
    int32_t c;
};

static enum token read_token(struct reader *reader)
{
    return reader->token = stape_next_token(&reader->text, &reader->c);
}

static void read_to_staples(struct reader *reader)
{
    for (unsigned depth = 1; depth > 0 && read_token(reader) != TOKEN_END;)
        depth += (unsigned)((reader->token == TOKEN_OPEN) - (reader->token == TOKEN_CLOSE));
}

static bool read_to_char(struct reader *reader, uint32_t wanted)
{
    while ((uint32_t)reader->c != wanted)
        if (read_token(reader) == TOKEN_END)
            return false;
    return true;
}

/* Reads on by that many cells of one loop. Returns false if the loop ends sooner. */
static bool pass_cells(struct reader *reader, unsigned count)
{
    for (; count > 0; count--) {
        if (reader->token == TOKEN_END || reader->token == TOKEN_CLOSE)
            return false;
        /* An inner loop is one cell, at its opening bracket. */
        if (reader->token == TOKEN_OPEN)
            read_to_staples(reader);
        read_token(reader);
    }
    return true;
}

static uintptr_t origin_of(cell c)
{
    return is_loop(c) ? as_loop(c)->origin : cell_origin(c);
}

/* A pasted character knows where it came from, but that says nothing of its new neighbours. */
static bool can_count_from(cell c)
{
    return origin_of(c) != 0 && (is_loop(c) || !(c & CELL_PASTED));
}

/* The loops around this one have their DP on the way down to it, or else a walk's cursor. */
static bool count_to_cell(const struct machine *m, const struct loop *loop, unsigned index,
                          bool is_in_walk, struct reader *reader)
{
    enum { DEEPEST = LARGE_CPU ? 32 : 8 };
    unsigned counts[DEEPEST];
    unsigned depth = 0;
    cell nearest = STAPLES;
    while (loop && nearest == STAPLES) {
        if (depth == DEEPEST)
            return false;
        unsigned wanted = index > 0 ? index : loop->length;
        unsigned known = smaller(wanted, loop->length - 1);
        if (origin_of(loop->cells[index]) == 0)
            while (known > 0 && !can_count_from(loop->cells[known]))
                known--;
        nearest = loop->cells[known];
        counts[depth++] = wanted - known;
        if ((loop = loop->parent))
            index = is_in_walk ? loop->cursor : loop->dp;
    }
    stape_seek(m, origin_of(nearest), &reader->text);
    reader->token = is_loop(nearest) ? TOKEN_OPEN : TOKEN_CELL;
    while (pass_cells(reader, counts[--depth])) {
        /* All of a loop that has taken a character's place is at that character. */
        if (depth == 0 || reader->token != TOKEN_OPEN)
            return true;
        reader->token = TOKEN_CELL;
    }
    return false;
}

static bool find_cell(const struct machine *m, const struct loop *loop, unsigned index,
                      bool is_in_walk, struct position *at)
{
    cell c = loop->cells[index];
    struct reader reader = {.text = m->source};
    bool is_found = true;
    if (index == 0 && (loop->origin != 0 || !loop->parent)) {
        stape_seek(m, loop->origin, &reader.text);
        read_to_staples(&reader);
    } else {
        is_found = count_to_cell(m, loop, index, is_in_walk, &reader);
    }
    *at = reader.text.at;
    /* Stapling puts the count out, but the source's own wide characters can be told by sight. */
    if (is_char(c) && cell_char(c) >= CELL_WIDE && !(c & CELL_PASTED) &&
        read_to_char(&reader, cell_char(c))) {
        *at = reader.text.at;
        return true;
    }
    return is_found;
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
