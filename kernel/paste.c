#include "kernel/paste.h"

#include "interp/unicode.h"
#include "kernel/console.h"
#include "kernel/editor.h"
#include "kernel/input.h"
#include "kernel/programs.h"

/*
 * An echo is longer than what it echoes, so at full speed it would fall behind and overrun the
 * receiver. Input therefore goes to memory first, and is echoed only while none is waiting.
 */
struct paste {
    struct memory memory;
    unsigned size; /* beyond the memory's size once the text is too long */
    unsigned echoed;
};

/* Returns false if there is no whole character to echo. */
static bool echo_char(struct paste *paste)
{
    uint32_t c = 0;
    unsigned waiting = smaller(paste->size, paste->memory.size) - paste->echoed;
    const uint8_t *next = paste->memory.start + paste->echoed;
    int length = utf8_decode(next, waiting, &c);
    if (length == UTF8_INCOMPLETE)
        return false;
    console_show(length > 0 ? c : REPLACEMENT_CHARACTER);
    paste->echoed += length > 0 ? (unsigned)length : 1;
    return true;
}

static void echo_all(struct paste *paste)
{
    while (echo_char(paste))
        continue;
}

static void rub_out(struct paste *paste)
{
    if (paste->size == 0 || paste->size > paste->memory.size ||
        paste->memory.start[paste->size - 1] == '\n')
        return;
    unsigned width = 0;
    echo_all(paste);
    paste->echoed = paste->size = editor_char_before(paste->memory.start, paste->size, &width);
    while (width-- > 0)
        console_print("\b \b");
}

static bool starts_as_utf16(const struct paste *paste)
{
    return paste->size > 0 && paste->memory.size > 0 && paste->memory.start[0] >= 0xFE;
}

void paste_receive(const char *name)
{
    struct paste paste = {.memory = store_free_memory()};
    console_print(PACKED("Paste the program. Ctrl-D ends it, Ctrl-C cancels.\n"));
    int key = 0;
    for (;;) {
        key = input_key(0);
        if (key == KEY_TIMEOUT && echo_char(&paste))
            continue;
        if (key == KEY_TIMEOUT)
            key = input_key(INPUT_FOREVER);
        if (key == CTRL('D') || key == CTRL('C') || key == KEY_LINK)
            break;
        if (key == '\b' || key == KEY_DELETE)
            rub_out(&paste);
        else if (paste.size++ < paste.memory.size)
            paste.memory.start[paste.size - 1] = (uint8_t)key;
    }

    const char *problem = NULL;
    if (input_take_loss())
        problem = PACKED("%s: error: input was lost; nothing was changed\n");
    /* Half of a UTF-16 character can be a control key, so there may be more of it to come. */
    if (starts_as_utf16(&paste))
        problem = PACKED("%s: error: UTF-16 cannot be pasted; use recv\n");
    if (problem)
        input_drain();
    else if (key != CTRL('D'))
        problem = PACKED("%s: cancelled; nothing was changed\n");
    else
        echo_all(&paste);
    console_fresh_line();

    if (problem)
        console_print(problem, name);
    else if (programs_save(name, paste.size, &console) == STATUS_OK)
        console_print(PACKED("%s: stored %u bytes\n"), name, paste.size);
}
