/*
 * A row for each loop, numbered and indented, as Stape's author proposes. A short loop is drawn in
 * its place instead, as it was written. A long one wraps.
 */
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
    return loop->length - 1 > LONGEST_IN_PLACE || stape_loop_has_inner(loop);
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

/* Draws the cells from `first` to before `end`. The staples come last, at the loop's length. */
static void draw_cells(struct view *view, const struct stape *vm, const struct loop *loop,
                       unsigned first, unsigned end, unsigned dp)
{
    unsigned ip = loop == vm->loop && dp != NOWHERE ? vm->ip : NOWHERE;
    unsigned number = references_before(loop, first);
    for (unsigned i = first; i < end && view->column < view->width; i++) {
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

static void draw_loop(struct view *view, const struct stape *vm, const struct loop *loop)
{
    view_cell(view, '[');
    draw_cells(view, vm, loop, 1, loop->length + 1, NOWHERE);
}

static unsigned digits_in(unsigned number)
{
    return integer_digit_count(integer_of((cpu_int)number));
}

/* The most columns that a cell can take. */
static unsigned width_at(const struct loop *loop, unsigned index)
{
    cell c = loop->cells[index];
    if (!is_loop(c))
        return 1U + needs_escape(c);
    if (is_reference(c))
        return 2 + digits_in(index);
    unsigned width = as_loop(c)->length + 1;
    for (unsigned i = 1; i < as_loop(c)->length; i++)
        width += needs_escape(as_loop(c)->cells[i]);
    return width;
}

/* Goes through the lines that the rows wrap into. */
struct line {
    struct walk walk;
    unsigned number;     /* from 0, among all lines */
    unsigned first, end; /* as for draw_cells */
};

static unsigned indent_of(const struct line *line, const struct view *view)
{
    return 2 * smaller(line->walk.depth, smaller(DEEPEST_INDENT, view->width / 6U));
}

static bool line_next(struct line *line, const struct view *view)
{
    enum { EDGES = 3 }; /* the opening bracket, a guillemet, and the view's own last column */
    line->number++;
    if (line->end > line->walk.loop->length) {
        if (!walk_next(&line->walk))
            return false;
        line->end = 1;
    }
    const struct loop *loop = line->walk.loop;
    /* A row's number has no more digits than its index. */
    unsigned width =
        EDGES + indent_of(line, view) + (loop->parent ? digits_in(loop->parent->cursor) + 1 : 0);
    for (line->first = line->end; line->end <= loop->length; line->end++) {
        width += width_at(loop, line->end % loop->length);
        if (width > view->width && line->end > line->first)
            break;
    }
    return true;
}

static void line_start(struct line *line, const struct stape *vm)
{
    *line = (struct line){.walk.loop = stape_main_loop(vm), .number = UINT32_MAX, .end = 1};
}

/* Whether it shows that cell of the IP's loop, which may be drawn in place. */
static bool line_has(const struct line *line, const struct stape *vm, unsigned index)
{
    const struct loop *loop = vm->loop;
    if (loop->parent == line->walk.loop && !has_own_row(loop)) {
        loop = loop->parent;
        index = loop->dp;
    }
    index = index > 0 ? index : loop->length;
    return loop == line->walk.loop && index >= line->first && index < line->end;
}

/* The lines to show: those around the first pointer, and those around the second. */
struct windows {
    unsigned tops[2], heights[2];
};

static bool is_shown(const struct windows *windows, unsigned line)
{
    return line - windows->tops[0] < windows->heights[0] ||
           line - windows->tops[1] < windows->heights[1];
}

static void choose_windows(struct windows *windows, const struct view *view, const struct stape *vm)
{
    unsigned pointers[2] = {0};
    unsigned found = 0;
    struct line line;
    for (line_start(&line, vm); line_next(&line, view);) {
        if (line_has(&line, vm, vm->ip))
            pointers[found++ % 2] = line.number;
        if (line_has(&line, vm, vm->loop->dp))
            pointers[found++ % 2] = line.number;
    }
    unsigned visible = view_rows(view, true);
    bool splits = pointers[1] - pointers[0] >= visible;
    windows->heights[1] = splits ? visible / 2 : 0;
    windows->heights[0] = visible - windows->heights[1];
    if (!splits)
        pointers[0] = (pointers[0] + pointers[1] + 1) / 2;
    for (unsigned i = 0; i < 2; i++)
        windows->tops[i] = view_first_row(pointers[i], line.number, windows->heights[i]);
}

static void draw_line(struct view *view, const struct stape *vm, const struct line *line,
                      const struct windows *windows)
{
    const struct loop *loop = line->walk.loop;
    bool goes_on = line->first > 1 && is_shown(windows, line->number - 1);
    sink_repeat(&view->text, ' ', indent_of(line, view));
    if (loop->parent) {
        unsigned number = references_before(loop->parent, loop->parent->cursor);
        if (goes_on)
            sink_repeat(&view->text, ' ', digits_in(number) + 1);
        else
            print(&view->text, "%u ", number);
    }
    view_cell(view, goes_on ? ' ' : line->first > 1 ? VIEW_CUT_LEFT : '[');
    draw_cells(view, vm, loop, line->first, line->end, loop->dp);
    if (line->end <= loop->length && !is_shown(windows, line->number + 1))
        view_cell(view, VIEW_CUT_RIGHT);
    view_finish_line(view);
}

static void draw_loops(struct view *view, const struct stape *vm)
{
    struct windows windows;
    struct line line;
    choose_windows(&windows, view, vm);
    for (line_start(&line, vm); line_next(&line, view);)
        if (is_shown(&windows, line.number))
            draw_line(view, vm, &line, &windows);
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
        draw_loop(view, vm, as_loop(vm->buffer));
    else if (vm->buffer == STAPLES)
        print(text, "empty");
    else
        draw_char(view, vm->buffer, 0);
}

void stape_name_cell(struct view *view, const struct stape *vm, cell c)
{
    if (is_loop(c)) {
        draw_loop(view, vm, as_loop(c));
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
    const struct stape_step step = stape_coming_step(m);
    bool acts = stape_is_instruction(step.instruction);
    print(&view->text, acts ? "%c on " : "pass ", (int)cell_char(step.instruction));
    stape_name_cell(view, machine_vm(m), acts ? step.operand : step.instruction);
}

static const struct tutor stape_tutor = {
    .locate_step = stape_locate_step,
    .list_pointers = FOR_POINTERS(stape_list_pointers),
    .word_step = stape_word_step,
    .is_quiet = stape_is_quiet,
};

const struct inspector stape_inspector = {
    .has_cell = stape_has_cell,
    .points_at_last_cell = true,
    .name_step = stape_name_step,
    .tutor = FOR_TUTOR(&stape_tutor),
};
