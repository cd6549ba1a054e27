#include "interp/view.h"

#include <string.h>

enum {
    /* The smallest screen that we draw for, and the lines that are not for the program. */
    NARROWEST = 24,
    OTHER_LINES = VIEW_STATE_LINES + VIEW_DEBUGGER_LINES,
    LOWEST = OTHER_LINES + 4,
    NEWLINE_SIGN = 0xB6, /* pilcrow */
    STAND_IN = 0x25A0,   /* black square; both are in code page 437 */
};

static void break_line(struct view *view)
{
    if (view->lines_left == 0)
        return;
    view->lines_left--;
    /* Only a picture is drawn over an older one. */
    if (view->channel->is_screen && view->program_lines > 0)
        sink_text(&view->channel->out, "\033[K");
    if (!view->on_one_line)
        sink_byte(&view->channel->out, '\n');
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

uint32_t view_picture_of(uint32_t c)
{
    if (c == '\n')
        return NEWLINE_SIGN;
    bool shows = unicode_is_scalar(c) && !unicode_is_control(c) && !unicode_is_invisible(c);
    return shows && unicode_width(c) == 1 ? c : STAND_IN;
}

void view_cell(struct view *view, uint32_t marked_char)
{
    struct sink *out = &view->channel->out;
    unsigned mark = marked_char / MARK_UNIT;
    uint32_t c = view_picture_of(marked_char % MARK_UNIT);
    if (view->lines_left == 0 || view->column == view->width)
        return;

    if (view->on_one_line && view->column == 0)
        view->blanks = 2;
    if (view->column < VIEW_WIDTH)
        view->marks[view->column] = styles[mark].sign;
    view->column++;
    if (view->column == view->width && c != ' ')
        c = VIEW_CUT_RIGHT;
    bool highlight = mark != 0 && view->channel->is_screen;
    if (mark != 0 && !highlight)
        view->marked_width = (uint8_t)view->column;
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
    view->width = VIEW_WIDTH;
    view->height = VIEW_HEIGHT;
    if (channel->is_screen && channel->columns > 0) {
        view->width = channel->columns > NARROWEST ? channel->columns - 1 : NARROWEST - 1;
        view->height = channel->rows > LOWEST ? channel->rows : LOWEST;
    }
    view->program_lines = view->height - OTHER_LINES;
}

void view_leave_out_program(struct view *view, bool on_one_line)
{
    view->program_lines = 0;
    view->on_one_line = on_one_line;
}

unsigned view_rows(const struct view *view, bool many_marks)
{
    if (view->program_lines == 0)
        return 0;
    return many_marks && !view->channel->is_screen ? view->program_lines / 2U
                                                   : view->program_lines - 1U;
}

unsigned view_first_row(unsigned focus, unsigned total, unsigned visible)
{
    if (total <= visible || focus < visible / 2)
        return 0;
    return smaller(focus - visible / 2, total - visible);
}

unsigned view_first_column(unsigned focus, unsigned cells)
{
    unsigned jump = cells / 2;
    return focus + 2 < cells ? 0 : (focus + 2 - cells) / jump * jump + jump;
}

void view_draw_grid(struct view *view, const struct machine *m, const struct view_grid *grid)
{
    enum { OWN_NUMBER_GUTTER = sizeof "[999]" };
    bool has_own_numbers = grid->counts_from_0 || (grid->counts_from_1 && m->source.lines_skipped);
    unsigned gutter = VIEW_GUTTER + (has_own_numbers ? OWN_NUMBER_GUTTER : 0);
    unsigned visible = smaller(grid->rows, view_rows(view, grid->many_marks));
    unsigned top = view_first_row(grid->focus_row, grid->rows, visible);
    unsigned left = view_first_column(grid->focus_column, view->width - gutter);
    for (unsigned row = top; row < top + visible; row++) {
        /* Only the last digits fit in the gutter. */
        print(&view->text, "%4u", (row + 1 + m->source.lines_skipped) % 10000);
        if (has_own_numbers)
            print(&view->text, " [%u]", (row + grid->counts_from_1) % 1000);
        sink_repeat(&view->text, ' ', gutter - 1 - view->column);
        view_cell(view, left > 0 ? VIEW_CUT_LEFT : ' ');
        for (unsigned column = left; view->column < view->width && view->lines_left > 0; column++)
            view_cell(view, grid->cell(m, row, column));
        end_line(view);
    }
}
