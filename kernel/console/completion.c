#include "kernel/console/completion.h"

#include "interp/text.h"

#include <string.h>

enum { NAMES_IN_A_ROW = 4 };

/* Returns the next candidate that starts with the `typed` bytes of the word, or NULL. */
static const char *next_match(const struct prompt *prompt, struct completion *walk, unsigned typed)
{
    do {
        walk->previous = prompt->candidate(walk);
        walk->index++;
    } while (walk->previous && text_common_length(walk->previous, walk->word) < typed);
    return walk->previous;
}

static void list_matches(struct editor *editor, const struct prompt *prompt,
                         struct completion *walk, unsigned typed)
{
    unsigned cursor = editor->cursor;
    editor_finish(editor);
    walk->index = 0;
    walk->previous = NULL;
    for (unsigned count = 0; next_match(prompt, walk, typed); count++)
        print(editor->echo, count % NAMES_IN_A_ROW == 0 ? MESSAGE("\n%s") : MESSAGE("  %s"),
              walk->previous);
    print(editor->echo, MESSAGE("\n%s"), prompt->text);
    editor_redraw(editor, cursor);
}

void completion_complete(struct editor *editor, const struct prompt *prompt)
{
    unsigned start = editor_word_start(editor->text, editor->cursor);
    unsigned typed = editor->cursor - start;
    const char *line = (const char *)editor->text;
    struct completion walk = {.line = line, .word = line + start};
    const char *first = next_match(prompt, &walk, typed);
    if (!first)
        return;

    unsigned common = (unsigned)strlen(first);
    bool unique = true;
    while (next_match(prompt, &walk, typed)) {
        common = smaller(common, text_common_length(first, walk.previous));
        unique = false;
    }
    while (common > 0 && utf8_is_continuation((uint8_t)first[common]))
        common--;

    for (unsigned i = typed; i < common; i++)
        editor_press(editor, (uint8_t)first[i]);
    if (unique)
        editor_press(editor, ' ');
    else if (common <= typed)
        list_matches(editor, prompt, &walk, typed);
}
