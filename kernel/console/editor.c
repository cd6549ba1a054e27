/*
 * Within a row, the cursor is moved by backspaces and reprinting, so any terminal will do.
 * Terminals disagree about their last column, so it is never used: we break long lines ourselves.
 */
#include "kernel/console/editor.h"

#include "kernel/console/keys.h"

#include <string.h>

static unsigned char_before_cursor(const struct editor *editor)
{
    return editor->cursor > 0 ? utf8_start_before(editor->text, editor->cursor) : 0;
}

static unsigned width_at(const struct editor *editor, unsigned offset)
{
    return utf8_width(editor->text + offset, editor->length - offset);
}

static unsigned char_after_cursor(const struct editor *editor)
{
    unsigned end = smaller(editor->cursor + 1, editor->length);
    while (end < editor->length && width_at(editor, end) == 0)
        end++;
    return end;
}

unsigned editor_word_start(const uint8_t *text, unsigned offset)
{
    while (offset > 0 && text[offset - 1] > ' ')
        offset--;
    return offset;
}

static unsigned word_before_cursor(const struct editor *editor)
{
    unsigned end = editor->cursor;
    while (end > 0 && editor->text[end - 1] <= ' ')
        end--;
    return editor_word_start(editor->text, end);
}

static unsigned word_after_cursor(const struct editor *editor)
{
    unsigned end = editor->cursor;
    while (end < editor->length && editor->text[end] <= ' ')
        end++;
    while (end < editor->length && editor->text[end] > ' ')
        end++;
    return end;
}

/* Moves a place past a character. Returns true if that has to start a new row. */
static bool advance(const struct editor *editor, struct place *place, unsigned width)
{
    bool breaks = place->column + width > editor->width;
    if (breaks)
        *place = (struct place){.row = (uint16_t)(place->row + 1)};
    place->column = (uint16_t)(place->column + width);
    return breaks;
}

static struct place place_of(const struct editor *editor, unsigned offset)
{
    struct place place = editor->start;
    for (unsigned i = 0; i < offset; i++)
        advance(editor, &place, width_at(editor, i));
    return place;
}

static void show(struct editor *editor, uint8_t byte, unsigned width)
{
    /* A wide character can leave a column over, which may hold an older one. */
    if (advance(editor, &editor->shown, width))
        sink_text(editor->echo, width > 1 ? "\033[K\n" : "\n");
    /* A tab counts as one column, so it is shown as one. */
    sink_byte(editor->echo, byte == '\t' ? ' ' : byte);
}

static void go_back_to(struct editor *editor, unsigned offset)
{
    struct place from = editor->shown;
    struct place to = place_of(editor, offset);
    if (to.row < from.row)
        print(editor->echo, MESSAGE("\033[%uA"), (unsigned)from.row - to.row);
    if (to.column > from.column)
        print(editor->echo, MESSAGE("\033[%uC"), (unsigned)to.column - from.column);
    else
        sink_repeat(editor->echo, '\b', (unsigned)from.column - to.column);
    editor->shown = to;
    editor->cursor = offset;
}

static void move_to(struct editor *editor, unsigned target)
{
    if (target < editor->cursor)
        go_back_to(editor, target);
    for (; editor->cursor < target; editor->cursor++)
        show(editor, editor->text[editor->cursor], width_at(editor, editor->cursor));
}

/* Replaces [start, end), and leaves the cursor after the new text. */
static void replace(struct editor *editor, unsigned start, unsigned end, const void *text,
                    unsigned length)
{
    if (editor->length - (end - start) + length >= LINE_SIZE) {
        editor->overflowed = true;
        return;
    }
    /* Typing at the end must keep up with the line's full speed, so it measures nothing. */
    bool appends = start == editor->length;
    struct place old_end = appends ? editor->start : place_of(editor, editor->length);
    move_to(editor, start);
    memmove(editor->text + start + length, editor->text + end, editor->length - end);
    memcpy(editor->text + start, text, length);
    editor->length += length - (end - start);
    move_to(editor, editor->length);
    if (appends)
        return;

    const struct place *shown = &editor->shown;
    while (shown->row < old_end.row ||
           (shown->row == old_end.row && shown->column < old_end.column))
        show(editor, ' ', 1);
    go_back_to(editor, start + length);
}

static void erase(struct editor *editor, unsigned start, unsigned end)
{
    replace(editor, start, end, "", 0);
}

/* Inserts only whole, printable characters. */
static void type(struct editor *editor, uint8_t byte)
{
    utf8_feed(&editor->decoder, byte);
    for (int32_t c; (c = utf8_take(&editor->decoder, false)) != UTF8_INCOMPLETE;) {
        uint8_t bytes[UTF8_MAX];
        if (c == '\t' || !unicode_is_control((uint32_t)c))
            replace(editor, editor->cursor, editor->cursor, bytes, utf8_encode((uint32_t)c, bytes));
    }
}

void editor_press(struct editor *editor, int key)
{
    unsigned cursor = editor->cursor;
    unsigned before = char_before_cursor(editor);
    unsigned after = char_after_cursor(editor);
    if (key == KEY_HOME)
        move_to(editor, 0);
    else if (key == KEY_END)
        move_to(editor, editor->length);
    else if (key == KEY_LEFT)
        move_to(editor, before);
    else if (key == KEY_RIGHT)
        move_to(editor, after);
    else if (key == KEY_WORD_LEFT)
        move_to(editor, word_before_cursor(editor));
    else if (key == KEY_WORD_RIGHT)
        move_to(editor, word_after_cursor(editor));
    else if (key == '\b' || key == KEY_RUB_OUT)
        erase(editor, before, cursor);
    else if (key == KEY_DELETE || key == CTRL('D'))
        erase(editor, cursor, after);
    else if (key == CTRL('U'))
        erase(editor, 0, cursor);
    else if (key == CTRL('K'))
        erase(editor, cursor, editor->length);
    else if (key == CTRL('W'))
        erase(editor, word_before_cursor(editor), cursor);
    else if (key == '\t' || (key >= ' ' && key <= UINT8_MAX))
        type(editor, (uint8_t)key);
}

void editor_start(struct editor *editor, struct sink *echo, unsigned column, unsigned columns)
{
    editor->echo = echo;
    editor->width = (uint16_t)(columns - 1);
    editor->shown = editor->start = (struct place){.column = (uint16_t)(column % columns)};
    editor->length = editor->cursor = 0;
    editor->overflowed = false;
}

void editor_set_text(struct editor *editor, const char *text)
{
    replace(editor, 0, editor->length, text, (unsigned)strlen(text));
}

void editor_redraw(struct editor *editor, unsigned cursor)
{
    editor->cursor = 0;
    editor->shown = editor->start;
    move_to(editor, editor->length);
    move_to(editor, cursor);
}

char *editor_finish(struct editor *editor)
{
    move_to(editor, editor->length);
    editor->text[editor->length] = '\0';
    return (char *)editor->text;
}
