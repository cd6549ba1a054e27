#include "tools/page/wasm/pointers.h"

#include "interp/8lang/8lang.h"
#include "interp/stape/lexer.h"
#include "interp/stape/stape.h"
#include "interp/tapes/tapes.h"

enum { DEEPEST_LOOP = 32, MOST_DATA_POINTERS = 256 };

static void list_one(const struct machine *m, struct sink *out, struct position at,
                     const char *kind)
{
    print(out, "%u %u %s\n", at.line + m->source.lines_skipped, at.column, kind);
}

/* There can be millions, but a cell has room for only one in each direction. */
static void list_threads(const struct machine *m, struct sink *out)
{
    static const char *const names[] = {"right", "down", "left", "up"};
    static uint8_t listed[1 << 20];
    const struct lang8 *vm = machine_vm(m);
    const struct thread *threads = vm->threads.data;
    for (unsigned pass = 0; pass < 2; pass++) {
        for (unsigned i = 0; i < vm->thread_count; i++) {
            struct heading at = threads[i].heading;
            uint64_t cell_number = (uint64_t)at.y * vm->width + at.x;
            uint8_t beyond = 0;
            uint8_t *seen = cell_number < sizeof listed ? &listed[cell_number] : &beyond;
            uint8_t bit = (uint8_t)(1U << at.direction);
            if (pass == 1 && !(*seen & bit))
                list_one(m, out, (struct position){at.y + 1, at.x + 1}, names[at.direction]);
            *seen = pass == 0 ? 0 : *seen | bit;
        }
    }
}

/* The position on the tape below, if that is a cell of the source. */
static void list_tapes_position(const struct machine *m, struct sink *out)
{
    const struct tapes *vm = machine_vm(m);
    struct source text = vm->text;
    int value = 0;
    while ((unsigned)tapes_next_cell(&text) < TAPE_BLANK)
        continue;
    tapes_skip_line(&text);
    for (uint32_t left = vm->position; (value = tapes_next_cell(&text)) != SOURCE_END; left--) {
        if (left == 0 && (int32_t)vm->position >= 0)
            list_one(m, out, text.at, "dp");
        if (left == 0 || value == TAPE_BLANK)
            return;
    }
}

/* Reads on by that many cells of one loop. Returns false if the loop ends sooner. */
static bool pass_cells(struct source *text, unsigned count)
{
    int32_t c = 0;
    for (unsigned depth = 0; count > 0;) {
        struct source before = *text;
        enum token token = stape_next_token(text, &c);
        if (token == TOKEN_END) {
            *text = before;
            text->at.column++;
            return count == 1;
        }
        if (depth == 0 && --count > 0 && token == TOKEN_CLOSE)
            return false;
        if (token == TOKEN_OPEN)
            depth++;
        else if (token == TOKEN_CLOSE && depth > 0)
            depth--;
    }
    return true;
}

/*
 * Only a character knows where it came from. A loop, the staples or a cell that the program made is
 * found by counting on from the nearest one before it, which may be in a loop further out. A walk
 * must be at this loop.
 */
static bool find_stape_cell(const struct machine *m, const struct loop *loop, unsigned index,
                            struct source *text)
{
    unsigned counts[DEEPEST_LOOP];
    unsigned depth = 0;
    uintptr_t origin = 0;
    for (; loop && origin == 0; loop = loop->parent, index = loop ? loop->cursor : 0) {
        if (depth == DEEPEST_LOOP)
            return false;
        unsigned wanted = index > 0 ? index : loop->length;
        unsigned known = smaller(wanted, loop->length - 1);
        while (known > 0 && (origin = cell_origin(loop->cells[known])) == 0)
            known--;
        counts[depth++] = wanted - known;
    }
    *text = m->source;
    while (text->next < m->job->text + origin)
        source_next(text);
    while (depth > 0)
        if (!pass_cells(text, counts[--depth]))
            return false;
    return true;
}

static bool holds_ip(const struct stape *vm, const struct loop *loop)
{
    const struct loop *around = vm->loop;
    while (around && around != loop)
        around = around->parent;
    return around != NULL;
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
static void list_stape_pointers(const struct machine *m, struct sink *out)
{
    const struct stape *vm = machine_vm(m);
    struct loop *loop = vm->loop;
    while (loop->parent)
        loop = loop->parent;
    loop->cursor = 0;
    struct source text;
    for (unsigned tried = 0; loop; loop = walk_on(loop)) {
        if (loop == vm->loop && find_stape_cell(m, loop, vm->ip, &text))
            list_one(m, out, text.at, "ip");
        if (tried < MOST_DATA_POINTERS && (loop->dp != 0 || holds_ip(vm, loop))) {
            tried++;
            if (find_stape_cell(m, loop, loop->dp, &text))
                list_one(m, out, text.at, "dp");
        }
    }
}

void pointers_list(const struct machine *m, struct sink *out)
{
    const struct language *language = m->job->options.language;
    struct position at;
    if (language == language_named("8lang"))
        list_threads(m, out);
    else if (language == language_named("stape"))
        list_stape_pointers(m, out);
    else if (language->locate(m, 0, &at))
        list_one(m, out, at, "ip");
    if (language == language_named("tapes"))
        list_tapes_position(m, out);
}
