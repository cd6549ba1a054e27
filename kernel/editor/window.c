#include "kernel/editor/window.h"

#include "interp/view.h"
#include "kernel/console/input.h"

#include <string.h>

enum { PLACE_WIDTH = 11, LEAST_COLUMNS = 20, BAR_ROWS = 2 };
/* In place of a hash, for a row that was left half drawn. */
enum { SPOILT = 1 };

/* The part of a line that one row has room for. */
struct strip {
    const struct document *document;
    unsigned start, left, width;
};

struct hasher {
    struct sink sink;
    uint32_t hash;
};

static bool input_waits(void)
{
    return input_peek(0, 0) != KEY_TIMEOUT;
}

/*
 * A paste can start at any moment, and fills the ring in 22 ms, so every loop over a line asks
 * this. What such a loop gives is then wrong, but input_waits stays true until the draw is over.
 */
static bool is_falling_behind(void)
{
    enum { MORE_THAN_IS_TYPED = 32 };
    return input_backlog() >= MORE_THAN_IS_TYPED;
}

static unsigned line_start(const struct document *document, unsigned offset)
{
    while (offset > document->first && !document_ends_line(document, offset - 1) &&
           !is_falling_behind())
        offset--;
    return offset;
}

static unsigned next_line(const struct document *document, unsigned offset)
{
    while (offset < document->size && !document_ends_line(document, offset++) &&
           !is_falling_behind())
        continue;
    return offset;
}

static void go_to(unsigned row, unsigned column)
{
    console_print(MESSAGE("\033[%u;%uH"), row + 1, column + 1);
}

static unsigned width_of(uint32_t c)
{
    return unicode_width(c) == 2 && !unicode_is_invisible(c) ? 2 : 1;
}

/* Writes the characters that start in columns [from, to). Returns the column after the last. */
static unsigned paint(struct sink *out, const struct strip *strip, unsigned from, unsigned to)
{
    unsigned column = 0;
    unsigned offset = strip->start;
    unsigned passed = 0;
    while (column < to && !is_falling_behind()) {
        uint32_t c = document_read(strip->document, &offset);
        if (c == '\n')
            break;
        unsigned width = width_of(c);
        unsigned copies = 1;
        passed += width;
        if (passed <= strip->left)
            continue;
        if (column == 0 && strip->left > 0) {
            c = VIEW_CUT_LEFT;
            width = copies = passed - strip->left;
        } else if (column + width >= strip->width) {
            c = VIEW_CUT_RIGHT;
            width = copies = strip->width - column;
        } else if (width == 1) {
            c = view_picture_of(c);
        }
        for (; column >= from && copies > 0; copies--)
            sink_char(out, c);
        column += width;
    }
    return column;
}

static void add_to_hash(struct sink *sink, uint8_t byte)
{
    enum { FNV_PRIME = 0x01000193 };
    struct hasher *hasher = (struct hasher *)sink;
    hasher->hash = (hasher->hash ^ byte) * FNV_PRIME;
}

static uint32_t hash_of(const struct strip *strip, unsigned columns)
{
    struct hasher hasher = {.sink.overflow = add_to_hash};
    paint(&hasher.sink, strip, 0, columns);
    return hasher.hash;
}

void window_clear(struct window *window)
{
    struct console_size size = console_size();
    window->size = size;
    window->rows = size.rows > BAR_ROWS ? smaller(size.rows - BAR_ROWS, MOST_TEXT_ROWS) : 1;
    /* Terminals disagree about their last column, so it is never used. */
    window->width = (size.columns > LEAST_COLUMNS ? size.columns : LEAST_COLUMNS) - 1U;
    memset(window->shown, 0, WINDOW_HASHES * sizeof *window->shown);
    console_print(MESSAGE("\033[m\033[H\033[J"));
}

/* Returns the column in which the character before the cursor starts. */
static unsigned scroll_to_cursor(struct window *window, const struct document *document,
                                 unsigned overhang)
{
    unsigned before = 0;
    unsigned column = 0;
    for (unsigned at = line_start(document, document->cursor); at < document->cursor;) {
        if (is_falling_behind())
            return 0;
        before = column;
        column += width_of(document_read(document, &at));
    }
    column += overhang;
    /* Every row moves, as a grid must. That is a whole screen to send, so it goes by halves. */
    unsigned reach = window->width - 2;
    if (column <= window->left || column - window->left >= reach)
        window->left = column < reach ? 0 : column - reach / 2;

    unsigned line = document->line;
    window->top = smaller(window->top, line);
    if (line - window->top >= window->rows)
        window->top = line - window->rows + 1;
    window->cursor_row = line - window->top;
    window->cursor_column = column - window->left;
    return before > window->left ? before - window->left : 0;
}

/* Has the terminal take one row out and put a blank one in, which moves the rows between. */
static void shift_rows(struct window *window, unsigned out, unsigned in)
{
    uint32_t *shown = window->shown;
    if (out < in)
        memmove(shown + out, shown + out + 1, (in - out) * sizeof *shown);
    else
        memmove(shown + in + 1, shown + in, (out - in) * sizeof *shown);
    shown[in] = 0;
    console_print(MESSAGE("\033[%uH\033[M\033[%uH\033[L"), out + 1, in + 1);
}

/* Takes the hashes that this row and the next should have. */
static void update_row(struct window *window, unsigned row, const struct strip *strip,
                       uint32_t hash, uint32_t next_hash)
{
    uint32_t *shown = &window->shown[row];
    unsigned last = window->rows - 1;
    if (hash != shown[0] && row < last && next_hash != shown[1]) {
        if (hash == shown[1] && hash != 0)
            shift_rows(window, row, last);
        else if (next_hash == shown[0] && next_hash != 0)
            shift_rows(window, last, row);
    }
    if (hash == shown[0])
        return;

    unsigned from = window->head.columns;
    if (shown[0] != window->head.row_hash || hash_of(strip, from) != window->head.hash)
        from = 0;
    go_to(row, from);
    paint(&console, strip, from, strip->width);
    console_print(MESSAGE("\033[K"));
    shown[0] = is_falling_behind() ? SPOILT : hash;
}

void window_show_text(struct window *window, const struct document *document, unsigned overhang)
{
    unsigned head_columns = scroll_to_cursor(window, document, overhang);
    struct strip strip = {document, line_start(document, document->cursor), window->left,
                          window->width};
    uint32_t head_hash = hash_of(&strip, head_columns);
    for (unsigned row = window->cursor_row; row > 0 && !is_falling_behind(); row--)
        strip.start = line_start(document, strip.start - 1);

    uint32_t hash = hash_of(&strip, strip.width);
    for (unsigned row = 0; row < window->rows; row++) {
        struct strip next = strip;
        next.start = next_line(document, strip.start);
        uint32_t next_hash = hash_of(&next, next.width);
        if (input_waits())
            return;
        update_row(window, row, &strip, hash, next_hash);
        if (row == window->cursor_row) {
            window->head.columns = head_columns;
            window->head.hash = head_hash;
            window->head.row_hash = hash;
        }
        strip = next;
        hash = next_hash;
    }
}

void window_show_bar(struct window *window, enum bar bar, const uint8_t *text, unsigned size)
{
    struct document line = {.bytes = text, .size = size, .gap_at = size};
    unsigned column = bar == KEYS_BAR ? PLACE_WIDTH : 0;
    struct strip strip = {&line, .width = bar == PLACE_BAR ? PLACE_WIDTH : window->width - column};
    uint32_t hash = hash_of(&strip, strip.width);
    uint32_t *shown = &window->shown[MOST_TEXT_ROWS + bar];
    if (hash == *shown || input_waits())
        return;
    go_to(window->rows + (bar != MESSAGE_BAR), column);
    console_print(bar == MESSAGE_BAR ? MESSAGE("\033[K") : MESSAGE("\033[7m"));
    unsigned used = paint(&console, &strip, 0, strip.width);
    for (; bar != MESSAGE_BAR && used < strip.width && !is_falling_behind(); used++)
        console_put(' ');
    console_print(MESSAGE("\033[m"));
    *shown = is_falling_behind() ? SPOILT : hash;
}

bool window_finish(const struct window *window)
{
    if (input_waits())
        return false;
    go_to(window->cursor_row, window->cursor_column);
    return true;
}

void window_leave(const struct window *window)
{
    go_to(window->rows, 0);
    console_print(MESSAGE("\033[J\n"));
}
