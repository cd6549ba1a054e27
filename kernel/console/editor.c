/* The cursor is moved by backspaces and reprinting, so any terminal will do. */
#include "kernel/console/editor.h"

#include "kernel/console/keys.h"

#include <string.h>

static unsigned char_before_cursor(const struct editor *editor)
{
    return editor->cursor > 0 ? utf8_start_before(editor->text, editor->cursor) : 0;
}

static unsigned char_after_cursor(const struct editor *editor)
{
    unsigned end = smaller(editor->cursor + 1, editor->length);
    while (end < editor->length && utf8_is_continuation(editor->text[end]))
        end++;
    return end;
}

unsigned editor_word_start(const struct editor *editor, unsigned offset)
{
    while (offset > 0 && editor->text[offset - 1] != ' ')
        offset--;
    return offset;
}

static void move_to(struct editor *editor, unsigned target)
{
    if (target < editor->cursor)
        sink_repeat(editor->echo, '\b', utf8_width(editor->text + target, editor->cursor - target));
    /* A tab counts as one column, so it is shown as one. */
    for (unsigned i = editor->cursor; i < target; i++)
        sink_byte(editor->echo, editor->text[i] == '\t' ? ' ' : editor->text[i]);
    editor->cursor = target;
}

/* Replaces [start, end), and leaves the cursor after the new text. */
static void replace(struct editor *editor, unsigned start, unsigned end, const void *text,
                    unsigned length)
{
    if (editor->length - (end - start) + length >= LINE_SIZE) {
        editor->overflowed = true;
        return;
    }
    unsigned stale_columns = utf8_width(editor->text + start, end - start);
    move_to(editor, start);
    memmove(editor->text + start + length, editor->text + end, editor->length - end);
    memcpy(editor->text + start, text, length);
    editor->length += length - (end - start);
    move_to(editor, editor->length);
    sink_repeat(editor->echo, ' ', stale_columns);
    sink_repeat(editor->echo, '\b', stale_columns);
    move_to(editor, start + length);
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
    else if (key == '\b' || key == KEY_RUB_OUT)
        erase(editor, before, cursor);
    else if (key == KEY_DELETE || key == CTRL('D'))
        erase(editor, cursor, after);
    else if (key == CTRL('U'))
        erase(editor, 0, cursor);
    else if (key == CTRL('K'))
        erase(editor, cursor, editor->length);
    else if (key == CTRL('W'))
        erase(editor, editor_word_start(editor, before), cursor);
    else if (key == '\t' || (key >= ' ' && key <= UINT8_MAX))
        type(editor, (uint8_t)key);
}

void editor_start(struct editor *editor, struct sink *echo)
{
    editor->echo = echo;
    editor->length = editor->cursor = 0;
    editor->overflowed = false;
}

void editor_set_text(struct editor *editor, const char *text)
{
    replace(editor, 0, editor->length, text, (unsigned)strlen(text));
}

void editor_redraw(struct editor *editor)
{
    unsigned cursor = editor->cursor;
    editor->cursor = 0;
    move_to(editor, editor->length);
    move_to(editor, cursor);
}

char *editor_finish(struct editor *editor)
{
    move_to(editor, editor->length);
    editor->text[editor->length] = '\0';
    return (char *)editor->text;
}
