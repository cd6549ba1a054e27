#include "tools/command/typing.h"

#include "kernel/console/history.h"
#include "kernel/console/keys.h"
#include "tools/command/process.h"
#include "tools/command/tty.h"

#include <string.h>

enum { NEARLY_FULL = LINE_SIZE - 4 * UTF8_MAX };

static struct {
    struct channel *screen; /* NULL until typing_start */
    unsigned prompt_width;
    bool edits, mid_line, resized;
    bool end_pending; /* Ctrl-D came after some text, which was delivered first */
    uint8_t inserted[4 * LINE_SIZE];
    unsigned inserted_count, inserted_used;
    struct key_decoder decoder;
    uint64_t last_byte_ms;
    struct editor editor;
    struct history history;
    struct recall recall;
} typing;

void typing_start(struct channel *screen, unsigned prompt_width)
{
    typing.screen = screen;
    typing.prompt_width = prompt_width;
    typing.edits = tty_has_screen() && tty_take_keys();
}

bool typing_is_on(void)
{
    return typing.screen != NULL;
}

void typing_insert(const char *text)
{
    unsigned length =
        smaller((unsigned)strlen(text), sizeof typing.inserted - typing.inserted_count);
    memcpy(typing.inserted + typing.inserted_count, text, length);
    typing.inserted_count += length;
}

bool typing_take_resize(void)
{
    struct channel *screen = typing.screen;
    if (!screen || !screen->is_screen)
        return false;
    const struct channel before = *screen;
    tty_measure(screen);
    bool resized = screen->columns != before.columns || screen->rows != before.rows;
    typing.resized |= resized;
    return resized;
}

void typing_show_again(void)
{
    typing.resized = true;
}

void typing_cancel(void)
{
    typing.mid_line = false;
}

/* A byte at a time, so that nothing is read ahead of a `reload`. Returns 1, 0 or TYPING_NOT_YET. */
static int next_byte(uint8_t *byte, int wait_ms)
{
    if (typing.inserted_used < typing.inserted_count) {
        *byte = typing.inserted[typing.inserted_used++];
        return 1;
    }
    typing.inserted_used = typing.inserted_count = 0;
    int count = process_read_input(byte, 1, wait_ms);
    return count < 0 ? TYPING_NOT_YET : count;
}

/* Returns true if the key ends the line. */
static bool edit(int key)
{
    struct editor *editor = &typing.editor;
    if (key == KEY_UP || key == KEY_DOWN) {
        history_recall(&typing.history, &typing.recall, editor, key);
    } else if (key == '\n' || key == '\r') {
        history_add(&typing.history, editor_finish(editor));
        editor->text[editor->length++] = '\n';
        sink_byte(editor->echo, '\n');
        return true;
    } else if (key == CTRL('D') && editor->cursor == editor->length) {
        typing.end_pending = editor->length > 0;
        return true;
    } else {
        editor_press(editor, key);
    }
    return false;
}

static bool take(uint8_t byte)
{
    typing.last_byte_ms = process_milliseconds();
    if (typing.edits)
        return edit(keys_decode(&typing.decoder, byte));
    typing.editor.text[typing.editor.length++] = byte;
    return byte == '\n';
}

static void notice_silence(void)
{
    unsigned patience = keys_patience_ms(&typing.decoder);
    if (patience > 0 && process_milliseconds() - typing.last_byte_ms >= patience)
        edit(keys_give_up(&typing.decoder));
}

/* What was half typed is shown again, since a new picture has covered it. */
static void start_line(void)
{
    struct channel *screen = typing.screen;
    char typed[LINE_SIZE] = "";
    if (typing.mid_line)
        memcpy(typed, typing.editor.text, typing.editor.length);
    editor_start(&typing.editor, &screen->out, typing.prompt_width,
                 screen->columns > 0 ? screen->columns : 80);
    editor_set_text(&typing.editor, typed);
    screen->flush(screen);
    typing.recall.age = 0;
    typing.mid_line = true;
    typing.resized = false;
}

int typing_read(const uint8_t **bytes, int wait_ms)
{
    struct channel *screen = typing.screen;
    struct editor *editor = &typing.editor;
    if (typing.end_pending) {
        typing.end_pending = false;
        return CHANNEL_END;
    }
    if (!typing.mid_line || (typing.resized && typing.edits))
        start_line();
    while (typing.mid_line) {
        uint8_t byte = 0;
        int count = next_byte(&byte, wait_ms);
        if (count == TYPING_NOT_YET) {
            notice_silence();
            return count;
        }
        typing.mid_line = count > 0 && !take(byte) && editor->length < NEARLY_FULL;
        screen->flush(screen);
    }
    *bytes = editor->text;
    return (int)editor->length;
}

bool typing_wait_for_enter(void)
{
    enum { WAIT_MS = 250 };
    uint8_t byte = 0;
    return process_read_input(&byte, 1, WAIT_MS) == 0 || byte == '\n';
}
