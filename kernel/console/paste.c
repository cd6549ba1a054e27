#include "kernel/console/paste.h"

#include "interp/unicode.h"
#include "kernel/console/echo.h"
#include "kernel/console/input.h"
#include "kernel/console/output.h"

/*
 * An echo is longer than what it echoes, so at full speed it would fall behind and overrun the
 * receiver. Input therefore goes to memory first, and is echoed only while none is waiting.
 */
struct paste {
    struct memory memory;
    unsigned size; /* beyond the memory's size once the text is too long */
    unsigned echoed;
    unsigned dropped; /* keys that are not text, and mean nothing here */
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

/* Erases the last character, unless it ends a line. Returns it, or '\n' if nothing was erased. */
static uint8_t rub_out(struct paste *paste)
{
    const uint8_t *text = paste->memory.start;
    if (paste->size == 0 || paste->size > paste->memory.size)
        return '\n';
    unsigned start = utf8_start_before(text, paste->size);
    if (text[start] != '\n') {
        echo_all(paste);
        for (unsigned width = utf8_width(text + start, paste->size - start); width > 0; width--)
            console_print("\b \b");
        paste->echoed = paste->size = start;
    }
    return text[start];
}

static void rub_out_word(struct paste *paste)
{
    uint8_t erased = ' ';
    while (erased == ' ' || erased == '\t')
        erased = rub_out(paste);
    while (erased != '\n' && paste->size > 0 && paste->memory.start[paste->size - 1] > ' ')
        erased = rub_out(paste);
}

static void press(struct paste *paste, int key)
{
    if (key == '\b' || key == KEY_RUB_OUT) {
        rub_out(paste);
    } else if (key == CTRL('W')) {
        rub_out_word(paste);
    } else if (key == CTRL('U')) {
        while (rub_out(paste) != '\n')
            continue;
    } else if (key == '\n' || key == '\t' || (key >= ' ' && key <= UINT8_MAX)) {
        if (paste->size < paste->memory.size)
            paste->memory.start[paste->size] = (uint8_t)key;
        paste->size++;
    } else if (key != KEY_NONE) {
        paste->dropped++;
    }
}

static bool starts_as_utf16(const struct paste *paste)
{
    return paste->size > 0 && paste->memory.size > 0 && paste->memory.start[0] >= 0xFE;
}

/* Returns the key that ended the text. */
static int collect(struct paste *paste)
{
    for (struct key_decoder decoder = {0};;) {
        unsigned patience = keys_patience_ms(&decoder);
        int byte = echo_watch_key(patience);
        if (byte == KEY_TIMEOUT && patience > 0) {
            press(paste, keys_give_up(&decoder));
            continue;
        }
        if (byte == KEY_TIMEOUT && echo_char(paste))
            continue;
        if (byte == KEY_TIMEOUT)
            byte = echo_watch_key(INPUT_FOREVER);
        if (byte == CTRL('D') || byte == CTRL('C') || byte < 0)
            return byte;
        press(paste, keys_decode(&decoder, (uint8_t)byte));
    }
}

bool paste_receive(const char *name, struct memory memory, unsigned *size)
{
    struct paste paste = {.memory = memory};
    console_print(MESSAGE("Paste the program. Ctrl-D ends it, Ctrl-C cancels.\n"));
    int ending = collect(&paste);

    if (ending == KEY_ECHO)
        echo_explain();
    const struct message *problem = NULL;
    if (starts_as_utf16(&paste)) {
        /* Half of a UTF-16 character can be a control key, so there may be more of it to come. */
        input_drain();
        problem = MESSAGE("%s: error: UTF-16 cannot be pasted; use recv\n");
    } else if (input_is_damaged()) {
        input_drain();
        problem = MESSAGE("%s: error: input was lost; nothing was changed\n");
    } else if (ending != CTRL('D')) {
        problem = MESSAGE("%s: cancelled; nothing was changed\n");
    } else {
        echo_all(&paste);
    }
    console_fresh_line();
    if (problem)
        console_print(problem, name);
    else if (paste.dropped > 0)
        console_print(MESSAGE("%s: note: %u control keys were left out; recv keeps them\n"), name,
                      paste.dropped);
    *size = paste.size;
    return !problem;
}
