#include "interp/view.h"

#include <string.h>

enum {
    PROGRAM_LINES = 14,
    NEWLINE_SIGN = 0xB6, /* pilcrow */
    CUT_SIGN = 0xBB,     /* guillemet */
    STAND_IN = 0x25A0,   /* black square; all three are in code page 437 */
};

static void break_line(struct view *view)
{
    if (view->lines_left == 0)
        return;
    view->lines_left--;
    sink_text(&view->channel->out, view->channel->is_screen ? "\033[K\n" : "\n");
}

static void end_line(struct view *view)
{
    break_line(view);
    if (view->marked_width > 0 && view->lines_left > 0) {
        sink_bytes(&view->channel->out, view->marks, view->marked_width);
        break_line(view);
    }
    view->column = view->blanks = view->marked_width = 0;
}

void view_finish_line(struct view *view)
{
    if (view->column > 0)
        end_line(view);
}

/* How each mark is shown: on a marker line, and as an ANSI background under black text. */
static const struct {
    uint8_t sign;
    char highlight[sizeof "\033[30;4Xm"];
} styles[] = {
    [0] = {' ', ""},
    [MARK_IP / MARK_UNIT] = {'^', "\033[30;43m"},             /* yellow */
    [MARK_DP / MARK_UNIT] = {'\'', "\033[30;46m"},            /* cyan */
    [(MARK_IP | MARK_DP) / MARK_UNIT] = {'"', "\033[30;42m"}, /* green */
};

static uint32_t picture_of(uint32_t c)
{
    if (c == '\n')
        return NEWLINE_SIGN;
    return unicode_is_control(c) || !unicode_is_scalar(c) || unicode_width(c) != 1 ? STAND_IN : c;
}

void view_cell(struct view *view, uint32_t marked_char)
{
    struct sink *out = &view->channel->out;
    unsigned mark = marked_char / MARK_UNIT;
    uint32_t c = picture_of(marked_char % MARK_UNIT);
    if (view->lines_left == 0 || view->column == VIEW_WIDTH)
        return;

    view->marks[view->column++] = styles[mark].sign;
    if (view->column == VIEW_WIDTH && c != ' ')
        c = CUT_SIGN;
    bool highlight = mark != 0 && view->channel->is_screen;
    if (mark != 0 && !highlight)
        view->marked_width = view->column;
    if (c == ' ' && !highlight) {
        view->blanks++;
        return;
    }

    sink_repeat(out, ' ', view->blanks);
    view->blanks = 0;
    if (highlight)
        sink_text(out, styles[mark].highlight);
    sink_char(out, c);
    if (highlight)
        sink_text(out, "\033[m");
}

static void put_view_text(struct sink *sink, uint8_t byte)
{
    struct view *view = (struct view *)sink;
    utf8_feed(&view->decoder, byte);
    for (int32_t c; (c = utf8_take(&view->decoder, false)) != UTF8_INCOMPLETE;) {
        if (c == '\n')
            end_line(view);
        else
            view_cell(view, (uint32_t)c);
    }
}

void view_init(struct view *view, struct channel *channel, unsigned lines)
{
    memset(view, 0, sizeof *view);
    view->text.overflow = put_view_text;
    view->channel = channel;
    view->lines_left = lines;
}

unsigned view_rows(const struct view *view, bool many_marks)
{
    return many_marks && !view->channel->is_screen ? PROGRAM_LINES / 2 : PROGRAM_LINES - 1;
}

unsigned view_first_row(unsigned focus, unsigned total, unsigned visible)
{
    if (total <= visible || focus < visible / 2)
        return 0;
    return smaller(focus - visible / 2, total - visible);
}

unsigned view_first_column(unsigned focus)
{
    enum { JUMP = 32, MARGIN = VIEW_CELLS - 2 - JUMP };
    return focus < MARGIN ? 0 : (focus - MARGIN) / JUMP * JUMP;
}

void view_draw_grid(struct view *view, const struct machine *m, const struct view_grid *grid)
{
    unsigned visible = smaller(grid->rows, view_rows(view, grid->many_marks));
    unsigned top = view_first_row(grid->focus_row, grid->rows, visible);
    unsigned left = view_first_column(grid->focus_column);
    for (unsigned row = top; row < top + visible; row++) {
        /* Only the last digits fit in the gutter. */
        print(&view->text, "%4u%c", (row + 1) % 10000, left > 0 ? VIEW_CUT_LEFT : ' ');
        for (unsigned column = left; column < left + VIEW_CELLS; column++)
            view_cell(view, grid->cell(m, row, column));
        end_line(view);
    }
}
