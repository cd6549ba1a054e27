/*
 * A row for each loop, numbered and indented, as Stape's author proposes. A short loop is drawn in
 * its place instead, as it was written.
 */
#include "interp/view.h"
#include "interp/stape/lexer.h"
#include "interp/stape/stape.h"

enum {
    DEEPEST_INDENT = 12,
    LONGEST_IN_PLACE = 16,
    /* Pointed brackets go around the number of a loop that has its own row. */
    REFERENCE_START = 0x25BA,
    REFERENCE_END = 0x25C4,
    NOWHERE = INT32_MAX,
};

static bool has_own_row(const struct loop *loop)
{
    bool has = loop->length - 1 > LONGEST_IN_PLACE;
    for (unsigned i = 1; !has && i < loop->length; i++)
        has = is_loop(loop->cells[i]);
    return has;
}

static bool is_reference(cell c)
{
    return is_loop(c) && has_own_row(as_loop(c));
}

/* Goes through the loops in the order of their rows. */
struct walk {
    struct loop *loop;
    unsigned depth;
};

static struct walk walk_start(const struct stape *vm)
{
    struct loop *main = vm->loop;
    while (main->parent)
        main = main->parent;
    main->cursor = 0;
    return (struct walk){main, 0};
}

static bool walk_next(struct walk *walk)
{
    for (; walk->loop; walk->loop = walk->loop->parent, walk->depth--) {
        for (struct loop *inner; (inner = stape_loop_next_inner(walk->loop));) {
            if (has_own_row(inner)) {
                walk->loop = inner;
                walk->depth++;
                return true;
            }
        }
    }
    return false;
}

static unsigned references_before(const struct loop *loop, unsigned index)
{
    unsigned count = 0;
    for (unsigned i = 1; i < index; i++)
        count += is_reference(loop->cells[i]);
    return count;
}

/* The loop whose row the IP is on. */
static const struct loop *current_row(const struct stape *vm)
{
    return vm->loop->parent && !has_own_row(vm->loop) ? vm->loop->parent : vm->loop;
}

static bool needs_escape(cell c)
{
    return cell_is(c, '[') || cell_is(c, ']') || cell_is(c, '\\');
}

/* The staples are drawn as the closing bracket, and no character can pass for a loop. */
static void draw_char(struct view *view, cell c, uint32_t mark)
{
    uint32_t shown = c == STAPLES ? ']' : cell_char(c);
    if (needs_escape(c))
        view_cell(view, '\\');
    view_cell(view, (shown == REFERENCE_START || shown == REFERENCE_END ? '\0' : shown) | mark);
}

static uint32_t mark_at(unsigned index, unsigned ip, unsigned dp)
{
    return (index == ip ? MARK_IP : 0U) | (index == dp ? MARK_DP : 0U);
}

/* Its DP is left out while that is where it starts, or every number would have a mark. */
static void draw_in_place(struct view *view, const struct stape *vm, const struct loop *loop,
                          uint32_t mark)
{
    unsigned ip = loop == vm->loop ? vm->ip : NOWHERE;
    unsigned dp = loop == vm->loop || loop->dp != 0 ? loop->dp : NOWHERE;
    view_cell(view, '[' | mark);
    for (unsigned i = 1; i <= loop->length; i++)
        draw_char(view, loop->cells[i % loop->length], mark_at(i % loop->length, ip, dp));
}

/* Draws from cell `first` on. */
static void draw_cells(struct view *view, const struct stape *vm, const struct loop *loop,
                       unsigned first, unsigned dp)
{
    unsigned ip = loop == vm->loop ? vm->ip : NOWHERE;
    unsigned number = references_before(loop, first);
    view_cell(view, first > 1 ? VIEW_CUT_LEFT : '[');
    for (unsigned i = first; i <= loop->length && view->column < view->width; i++) {
        uint32_t mark = mark_at(i % loop->length, ip, dp);
        cell c = loop->cells[i % loop->length];
        if (is_reference(c)) {
            view_cell(view, REFERENCE_START | mark);
            print(&view->text, "%u%c", number++, REFERENCE_END);
        } else if (is_loop(c)) {
            draw_in_place(view, vm, as_loop(c), mark);
        } else {
            draw_char(view, c, mark);
        }
    }
}

/* The most columns that a cell can take. */
static unsigned width_at(const struct loop *loop, unsigned index)
{
    cell c = loop->cells[index];
    if (!is_loop(c))
        return 1U + needs_escape(c);
    if (is_reference(c))
        return index < 100 ? 4 : 12;
    unsigned width = as_loop(c)->length + 1;
    for (unsigned i = 1; i < as_loop(c)->length; i++)
        width += needs_escape(as_loop(c)->cells[i]);
    return width;
}

/* The first cell to draw, so that `focus` fits in what is left of the line. */
static unsigned first_cell(const struct view *view, const struct loop *loop, unsigned focus)
{
    enum { PAGE = 8, MARGIN = 3 };
    unsigned first = focus;
    for (unsigned width = view->column + width_at(loop, focus) + MARGIN; first > 1; first--) {
        width += width_at(loop, first - 1);
        if (width >= view->width)
            return smaller(first + PAGE - first % PAGE, focus);
    }
    return 1;
}

static void draw_row(struct view *view, const struct stape *vm, const struct walk *walk)
{
    const struct loop *loop = walk->loop;
    if (loop->parent) {
        sink_repeat(&view->text, ' ',
                    2 * smaller(walk->depth, smaller(DEEPEST_INDENT, view->width / 6U)));
        print(&view->text, "%u ", references_before(loop->parent, loop->parent->cursor));
    }
    unsigned focus = loop == vm->loop ? vm->ip : loop->dp;
    draw_cells(view, vm, loop, first_cell(view, loop, focus), loop->dp);
    view_finish_line(view);
}

static void draw_loops(struct view *view, const struct stape *vm)
{
    unsigned rows = 0;
    unsigned focus = 0;
    struct walk walk = walk_start(vm);
    do {
        if (walk.loop == current_row(vm))
            focus = rows;
        rows++;
    } while (walk_next(&walk));

    unsigned visible = view_rows(view, true);
    unsigned top = view_first_row(focus, rows, visible);
    walk = walk_start(vm);
    for (unsigned row = 0; row < smaller(rows, top + visible); row++, walk_next(&walk))
        if (row >= top)
            draw_row(view, vm, &walk);
}

void stape_draw(struct machine *m, struct view *view)
{
    const struct stape *vm = machine_vm(m);
    struct sink *text = &view->text;
    if (view->program_lines > 0)
        draw_loops(view, vm);
    print(text, MESSAGE("IP: %u  DP: %u  speed: "), vm->ip, vm->loop->dp);
    integer_print(text, vm->loop->speed);
    if (vm->flipped)
        print(text, MESSAGE("  flipped"));
    print(text, MESSAGE("\nbuffer: "));
    if (is_loop(vm->buffer))
        draw_cells(view, vm, as_loop(vm->buffer), 1, NOWHERE);
    else if (vm->buffer == STAPLES)
        print(text, "empty");
    else
        draw_char(view, vm->buffer, 0);
}

static void name_cell(struct view *view, const struct stape *vm, cell c)
{
    if (is_loop(c)) {
        draw_cells(view, vm, as_loop(c), 1, NOWHERE);
    } else if (c == STAPLES) {
        print(&view->text, "][");
    } else {
        view_cell(view, '\'');
        draw_char(view, c, 0);
        view_cell(view, '\'');
    }
}

static void stape_name_step(struct machine *m, struct view *view)
{
    cell instruction = STAPLES;
    cell operand = STAPLES;
    bool acts = stape_look_ahead(m, &instruction, &operand);
    print(&view->text, acts ? "%c on " : "pass ", (int)cell_char(instruction));
    name_cell(view, machine_vm(m), acts ? operand : instruction);
}

static bool stape_has_cell(const struct machine *m, struct position at)
{
    struct source text = m->source;
    int32_t c = 0;
    for (enum token token; (token = stape_next_token(&text, &c)) != TOKEN_END;)
        if (position_equals(text.at, at))
            return token != TOKEN_OPEN && token != TOKEN_CLOSE && c < CELL_WIDE;
    return false;
}

const struct inspector stape_inspector = {
    .has_cell = stape_has_cell,
    .points_at_last_cell = true,
    .name_step = stape_name_step,
};
