/* The layout that Stape's author proposes: a row a loop, each inner loop numbered and indented. */
#include "interp/view.h"
#include "interp/stape/lexer.h"
#include "interp/stape/stape.h"

enum { DEEPEST_INDENT = 12 };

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
        struct loop *inner = stape_loop_next_inner(walk->loop);
        if (inner) {
            walk->loop = inner;
            walk->depth++;
            return true;
        }
    }
    return false;
}

static unsigned inner_loops_before(const struct loop *loop, unsigned index)
{
    unsigned count = 0;
    for (unsigned i = 1; i < index; i++)
        count += is_loop(loop->cells[i]);
    return count;
}

/* Draws from cell `first` on. The staples are marked on the closing bracket. */
static void draw_cells(struct view *view, const struct loop *loop, unsigned first, unsigned ip,
                       unsigned dp)
{
    unsigned number = inner_loops_before(loop, first);
    view_cell(view, first > 1 ? VIEW_CUT_LEFT : '[');
    for (unsigned i = first; i <= loop->length && view->column < view->width; i++) {
        unsigned index = i % loop->length;
        uint32_t mark = (index == ip ? MARK_IP : 0U) | (index == dp ? MARK_DP : 0U);
        cell c = loop->cells[index];
        if (is_loop(c)) {
            view_cell(view, '[' | mark);
            print(&view->text, "%u]", number++);
        } else {
            view_cell(view, (index == 0 ? ']' : cell_char(c)) | mark);
        }
    }
}

/* The first cell to draw, so that `focus` fits in what is left of the line. */
static unsigned first_cell(const struct view *view, const struct loop *loop, unsigned focus)
{
    enum { PAGE = 8, MARGIN = 4 };
    unsigned first = focus;
    for (unsigned width = view->column + MARGIN; first > 1; first--) {
        width += !is_loop(loop->cells[first - 1]) ? 1 : first < 100 ? 4 : 12;
        if (width >= view->width)
            return smaller(first + PAGE - first % PAGE, focus);
    }
    return 1;
}

static void draw_row(struct view *view, const struct stape *vm, const struct walk *walk)
{
    const struct loop *loop = walk->loop;
    bool current = loop == vm->loop;
    if (loop->parent) {
        sink_repeat(&view->text, ' ',
                    2 * smaller(walk->depth, smaller(DEEPEST_INDENT, view->width / 6U)));
        print(&view->text, "%u ", inner_loops_before(loop->parent, loop->parent->cursor));
    }
    unsigned focus = current ? vm->ip : loop->dp;
    draw_cells(view, loop, first_cell(view, loop, focus), current ? vm->ip : UINT32_MAX, loop->dp);
    view_finish_line(view);
}

static void draw_loops(struct view *view, const struct stape *vm)
{
    unsigned rows = 0;
    unsigned focus = 0;
    struct walk walk = walk_start(vm);
    do {
        if (walk.loop == vm->loop)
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
    print(text, "IP: %u  DP: %u  speed: ", vm->ip, vm->loop->dp);
    integer_print(text, vm->loop->speed);
    if (vm->flipped)
        print(text, "  flipped");
    print(text, "\nbuffer: ");
    if (is_loop(vm->buffer))
        draw_cells(view, as_loop(vm->buffer), 1, UINT32_MAX, UINT32_MAX);
    else if (vm->buffer == STAPLES)
        print(text, "empty");
    else
        view_cell(view, cell_char(vm->buffer));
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

const struct inspector stape_inspector = {.has_cell = stape_has_cell, .points_at_last_cell = true};
