#include "kernel/editor.h"

#include "interp/unicode.h"
#include "kernel/console.h"
#include "kernel/frame.h"
#include "kernel/history.h"
#include "kernel/input.h"
#include "kernel/name.h"

#include <string.h>

/* The cursor keys arrive as the control keys that do the same; this one has none. */
enum { KEY_FORWARD_DELETE = 0x100 };

struct line editor_line;
static struct line *const line = &editor_line;

unsigned editor_char_before(const uint8_t *text, unsigned offset, unsigned *width)
{
    unsigned start = offset - 1;
    while (start > 0 && utf8_is_continuation(text[start]))
        start--;
    uint32_t c = 0;
    utf8_decode(text + start, offset - start, &c);
    *width = unicode_width(c);
    return start;
}

static unsigned char_after_cursor(void)
{
    unsigned end = line->cursor;
    while (end < line->length && (end == line->cursor || utf8_is_continuation(line->text[end])))
        end++;
    return end;
}

/* Returns how many columns the cursor went left. */
static unsigned move_to(unsigned target)
{
    unsigned columns = 0;
    while (line->cursor > target) {
        unsigned width = 0;
        line->cursor = editor_char_before(line->text, line->cursor, &width);
        columns += width;
    }
    sink_repeat(&console, '\b', columns);
    /* A tab counts as one column, so it is shown as one. */
    for (; line->cursor < target; line->cursor++)
        sink_byte(&console, line->text[line->cursor] == '\t' ? ' ' : line->text[line->cursor]);
    return columns;
}

/* Replaces [start, end) and leaves the cursor after the new text. Fails if it does not fit. */
static bool replace(unsigned start, unsigned end, const void *text, unsigned length)
{
    if (line->length - (end - start) + length >= LINE_SIZE)
        return false;
    move_to(end);
    unsigned stale = move_to(start);
    memmove(line->text + start + length, line->text + end, line->length - end);
    memcpy(line->text + start, text, length);
    line->length += length - (end - start);
    move_to(line->length);
    sink_repeat(&console, ' ', stale);
    sink_repeat(&console, '\b', stale);
    move_to(start + length);
    return true;
}

static struct utf8_stream decoder;

/* Inserts whole, printable characters only. Returns false if one did not fit. */
static bool type(uint8_t byte)
{
    bool fitted = true;
    utf8_feed(&decoder, byte);
    for (int32_t c; (c = utf8_take(&decoder, false)) != UTF8_INCOMPLETE;) {
        uint8_t bytes[UTF8_MAX];
        if (c == '\t' || !unicode_is_control((uint32_t)c))
            fitted &= replace(line->cursor, line->cursor, bytes, utf8_encode((uint32_t)c, bytes));
    }
    return fitted;
}

static void erase(unsigned start, unsigned end)
{
    replace(start, end, "", 0);
}

static unsigned word_start(unsigned offset)
{
    while (offset > 0 && line->text[offset - 1] != ' ')
        offset--;
    return offset;
}

/* Returns the next candidate that starts with the word at the cursor, or NULL. */
static const char *next_match(const struct prompt *prompt, unsigned word, unsigned *index,
                              const char *name)
{
    do
        name = prompt->candidate(word, (*index)++, name);
    while (name && name_common_length(name, (const char *)line->text + word) < line->cursor - word);
    return name;
}

/* Extends the word at the cursor as far as its candidates agree, or else lists them. */
static NOINLINE void complete(const struct prompt *prompt)
{
    unsigned cursor = line->cursor;
    unsigned word = word_start(cursor);
    unsigned index = 0;
    const char *first = next_match(prompt, word, &index, NULL);
    if (!first)
        return;
    unsigned common = (unsigned)strlen(first);
    bool unique = true;
    for (const char *name = first; (name = next_match(prompt, word, &index, name)) != NULL;) {
        common = smaller(common, name_common_length(first, name));
        unique = false;
    }
    while (common > 0 && utf8_is_continuation((uint8_t)first[common]))
        common--;

    /* A unique name is typed with its NUL, as a space. */
    common += unique;
    if (common > cursor - word) {
        for (unsigned i = cursor - word; i < common; i++)
            type(first[i] != '\0' ? (uint8_t)first[i] : ' ');
        return;
    }
    unsigned listed = index = 0;
    for (const char *name = NULL; (name = next_match(prompt, word, &index, name)) != NULL;)
        console_print(listed++ % 4 == 0 ? PACKED("\n%s") : PACKED("  %s"), name);
    console_fresh_line();
    console_print(prompt->text);
    line->cursor = 0;
    move_to(line->length);
    move_to(cursor);
}

/* Reads a key, with the escape sequences of the cursor keys decoded. */
static int read_key(void)
{
    int key = input_key(INPUT_FOREVER);
    while (key == KEY_ESCAPE) {
        key = input_key(INPUT_FOREVER);
        if (key != '[' && key != 'O')
            continue;
        int number = key = input_key(INPUT_FOREVER);
        for (unsigned length = 0; key >= '0' && key < '@'; key = input_key(INPUT_FOREVER))
            if (length++ == 1 && key != ';')
                number = 0;
        if (key < ' ')
            continue;
        static const char names[] = "ABCDHF1478";
        static const char meanings[] = {CTRL('P'), CTRL('N'), CTRL('F'), CTRL('B'), CTRL('A'),
                                        CTRL('E'), CTRL('A'), CTRL('E'), CTRL('A'), CTRL('E')};
        int name = key == '~' ? number : key;
        for (unsigned i = 0; i < sizeof meanings; i++)
            if (names[i] == name)
                return meanings[i];
        return name == '3' ? KEY_FORWARD_DELETE : 0;
    }
    return key;
}

static void edit(int key)
{
    unsigned width = 0;
    unsigned cursor = line->cursor;
    unsigned before = cursor > 0 ? editor_char_before(line->text, cursor, &width) : 0;
    if (key == CTRL('A'))
        move_to(0);
    else if (key == CTRL('E'))
        move_to(line->length);
    else if (key == CTRL('B'))
        move_to(before);
    else if (key == CTRL('F'))
        move_to(char_after_cursor());
    else if (key == '\b' || key == KEY_DELETE)
        erase(before, cursor);
    else if (key == KEY_FORWARD_DELETE || key == CTRL('D'))
        erase(cursor, char_after_cursor());
    else if (key == CTRL('U'))
        erase(0, cursor);
    else if (key == CTRL('K'))
        erase(cursor, line->length);
    else if (key == CTRL('W'))
        erase(word_start(before), cursor);
}

/* Shows the command of that age, where 0 is an empty line. Returns false if there is none. */
static bool recall(unsigned age)
{
    const char *command = age == 0 ? "" : history_get(age - 1);
    return command && replace(0, line->length, command, (unsigned)strlen(command));
}

/* Returns the key that ends the line, KEY_TIMEOUT if input was lost, or EDITOR_FULL. */
static int edit_line(const struct prompt *prompt)
{
    /* One byte can complete this many replacement characters. */
    enum { MOST_FROM_ONE_KEY = 3 * UTF8_MAX };
    unsigned age = 0;
    bool too_long = false;
    while (!input_take_loss()) {
        if (!prompt && line->length + MOST_FROM_ONE_KEY >= LINE_SIZE)
            return EDITOR_FULL;
        int key = read_key();
        if (key == '\n' && input_take_loss())
            break;
        if (key == '\n' || key == CTRL('C') || key == KEY_LINK || (key == CTRL('D') && !prompt)) {
            decoder.count = 0;
            return key == '\n' && too_long ? EDITOR_FULL : key;
        }
        if (prompt && key == '\t') {
            complete(prompt);
        } else if (prompt && (key == CTRL('P') || key == CTRL('N'))) {
            unsigned wanted = key == CTRL('P') ? age + 1 : age - 1;
            age = recall(wanted) ? wanted : age;
        } else if ((key >= ' ' || key == '\t') && key != KEY_DELETE && key < FRAME_ESCAPE) {
            /* Bytes from FRAME_ESCAPE up are never text, and that one may be starting a frame. */
            too_long |= !type((uint8_t)key);
        } else {
            edit(key);
        }
    }
    return KEY_TIMEOUT;
}

int editor_read(const struct prompt *prompt)
{
    for (;;) {
        line->length = line->cursor = 0;
        if (prompt)
            console_print(prompt->text);
        int ending = edit_line(prompt);
        move_to(line->length);
        line->text[line->length] = '\0';

        if (ending == KEY_TIMEOUT) {
            input_drain();
            console_print(PACKED("\nerror: input was lost; send it again\n"));
        } else if (ending == EDITOR_FULL && prompt) {
            console_print(PACKED("\nerror: a command has at most %u bytes\n"), LINE_SIZE - 1);
        } else {
            if (ending == '\n' || ending == CTRL('C'))
                console_print(ending == '\n' ? PACKED("\n") : PACKED("^C\n"));
            if (ending == '\n' && prompt)
                history_add((const char *)line->text);
            return ending;
        }
    }
}
