/* The command `edit`: its loop, and the keys that save, run and leave. */
#include "kernel/console/input.h"
#include "kernel/console/prompt.h"
#include "kernel/console/terminal.h"
#include "kernel/editor/typist.h"
#include "kernel/editor/window.h"
#include "kernel/launch.h"
#include "kernel/parts.h"
#include "kernel/store/programs.h"

#include <string.h>

enum { NAME_SIZE = LONGEST_NAME + 1, BAR_SIZE = NAME_SIZE + 96 };
/* Two steps of the coarsest clock, so that the gaps in a paste are not taken for its end. */
enum { SETTLE_MS = 20 };

/* It lies just before the session, and a run may use it. */
struct workspace {
    uint8_t for_the_store[RAM_FILE_OVERHEAD];
    uint8_t message[BAR_SIZE];
    uint32_t hashes[WINDOW_HASHES];
};

/* It lies at the end of the pool. */
struct session {
    struct typist typist;
    struct sink message;
    const uint8_t *message_shown; /* the status line has the name, so this is past any */
    struct workspace *workspace;
    struct window window;
    struct key_decoder keys;
    bool key_refused; /* said only when drawing, since a paste leaves no time for it */
    enum origin origin;
    char name[NAME_SIZE];
    struct job job;
};

static enum origin look_up(const char *name, struct file *file)
{
    struct sink nowhere = {0};
    return programs_find(name, file, &nowhere);
}

/* The free memory, up to the workspace or the session. */
static struct memory memory_before(const void *end)
{
    uint8_t *start = store_free_memory().start;
    return (struct memory){start, end > (void *)start ? (unsigned)((uint8_t *)end - start) : 0};
}

/* Again after a save or a run, since either may have used the memory that held the text. */
static void open_file(struct session *session)
{
    struct file file;
    session->origin = look_up(session->name, &file);
    if (session->origin == ORIGIN_NONE)
        file = (struct file){.bytes = (const uint8_t *)""};
    document_open(&session->typist.document, file.bytes, file.size,
                  memory_before(session->workspace));
}

static NOINLINE struct sink *new_message(struct session *session)
{
    session->key_refused = false;
    session->message_shown = session->message.next = session->workspace->message;
    session->message.end = session->message.next + BAR_SIZE;
    return &session->message;
}

static NOINLINE void say_out_of_memory(struct session *session)
{
    print(new_message(session), MESSAGE("error: out of memory; the text is as it was\n"));
}

static NOINLINE bool draw(struct session *session)
{
    struct window *window = &session->window;
    const struct typist *typist = &session->typist;
    struct console_size size = console_size();
    if (size.columns != window->size.columns || size.rows != window->size.rows)
        window_clear(window);
    window_show_text(window, &typist->document, typist->overhang);

    if (session->key_refused && !input_backlog())
        say_out_of_memory(session);
    const uint8_t *message = session->message_shown;
    window_show_bar(window, MESSAGE_BAR, message, (unsigned)(session->message.next - message));

    uint8_t text[BAR_SIZE];
    struct sink bar = {text, text + sizeof text, NULL};
    struct position place = typist_place(typist);
    print(&bar, MESSAGE(" %u:%u"), place.line, place.column);
    window_show_bar(window, PLACE_BAR, text, (unsigned)(bar.next - text));
    bar.next = text;
    print(&bar, MESSAGE("^O/^S save  ^R run  ^X exit  Ins %s  %c%s"),
          typist->overwriting ? "overwriting" : "inserting", typist->document.changed ? '*' : ' ',
          session->name);
    window_show_bar(window, KEYS_BAR, text, (unsigned)(bar.next - text));
    return window_finish(window);
}

/* Brings the screen up to date first, unless keys are coming faster than that can be done. */
static int read_key(struct session *session)
{
    for (unsigned patience = 0;;) {
        int key = prompt_read_key(&session->keys, patience);
        if (key == KEY_TIMEOUT) {
            patience = draw(session) ? INPUT_FOREVER : SETTLE_MS;
            continue;
        }
        if (key == KEY_LOST || key == KEY_ECHO) {
            input_drain();
            print(new_message(session), MESSAGE("error: input was lost; check the text\n"));
        } else if (key != KEY_CURSOR_REPORT) {
            return key;
        }
        patience = 0;
    }
}

static bool save_as(struct session *session, const char *name)
{
    struct document *document = &session->typist.document;
    if (!document_gather(document)) {
        say_out_of_memory(session);
        return false;
    }
    struct sink *message = new_message(session);
    session->message_shown += strlen(name) + strlen(": ");
    if (programs_save(name, document->size, message) != STATUS_OK)
        return false;
    print(message, MESSAGE("%s: stored %u bytes\n"), name, document->size);
    return true;
}

/* For a text that must not replace its file. A long name loses its start, not its extension. */
static NOINLINE void make_spare_name(char spare[NAME_SIZE], const char *name)
{
    enum { MOST_TRIES = 99 };
    struct file file;
    struct sink nowhere = {0};
    for (unsigned number = 1; number <= MOST_TRIES; number++) {
        struct sink out = {(uint8_t *)spare, (uint8_t *)spare + LONGEST_NAME, NULL};
        print(&out, number == 1 ? "unsaved-" : "unsaved-%u-", number);
        const char *rest = name;
        while (strlen(rest) > (size_t)(out.end - out.next) || utf8_is_continuation((uint8_t)*rest))
            rest++;
        memcpy(out.next, rest, strlen(rest) + 1);
        if (look_up(spare, &file) == ORIGIN_NONE && store_admits(spare, &nowhere))
            return;
    }
    *spare = '\0'; /* which no store admits */
}

/* Neither text may be lost, so ours takes another name. Not a MESSAGE: only a stick needs it. */
static void give_way(struct session *session)
{
    char name[NAME_SIZE];
    make_spare_name(name, session->name);
    print(new_message(session), "error: the file has changed on the stick; %s\n",
          *name != '\0' ? "save again, under the new name below" : "nothing was saved");
    if (*name != '\0') {
        memcpy(session->name, name, sizeof name);
        session->typist.document.changed = true;
    }
}

static bool save(struct session *session)
{
    enum store_match match = store_compare(session->name);
    if (match == MATCH_DIFFERENT) {
        give_way(session);
        return false;
    }
    if (match == MATCH_SAME && session->origin == ORIGIN_STORE &&
        !session->typist.document.changed) {
        print(new_message(session), MESSAGE("no changes to save\n"));
        return true;
    }
    bool saved = save_as(session, session->name);
    if (saved)
        open_file(session);
    else
        store_mark_notes(NOTES_READ); /* by the time of the next key */
    return saved;
}

/* The link needs the pool, and whoever could answer a question has gone. */
static NOINLINE bool keep_changes_from_link(struct session *session)
{
    char name[NAME_SIZE];
    make_spare_name(name, session->name);
    if (save_as(session, name))
        return true;
    input_reset();
    input_drain();
    return false;
}

static NOINLINE void run(struct session *session)
{
    char *const words[] = {session->name, NULL};
    struct machine m;
    window_leave(&session->window);
    bool prepared = launch_prepare(&session->job, words);
    if (prepared) {
        session->job.memory = memory_before(session);
        launch_start(&session->job, &m);
    }
    console_print(MESSAGE("Press a key to go back to the editor."));
    if (prompt_read_key(&session->keys, INPUT_FOREVER) == KEY_LOST)
        input_drain();

    open_file(session);
    window_clear(&session->window);
    struct sink *message = new_message(session);
    if (prepared && m.outcome.state > STATE_ENDED) {
        print(message, MESSAGE("error: %s\n"), m.outcome.message);
        session->typist.goal = 0;
        if (m.outcome.at.line > 0)
            typist_go_to(&session->typist, m.outcome.at);
    }
}

static bool may_leave(struct session *session)
{
    enum { LOWER_CASE = 'a' - 'A' };
    for (int key = 0; key != CTRL('C') && key != KEY_LINK;) {
        print(new_message(session),
              MESSAGE("Save the changes? y, n, or Ctrl-C to go back to the editor"));
        key = read_key(session);
        new_message(session);
        if ((key | LOWER_CASE) == 'y')
            return save(session);
        if ((key | LOWER_CASE) == 'n')
            return true;
    }
    return false;
}

static void turn_page(struct session *session, int key)
{
    struct window *window = &session->window;
    for (unsigned i = 0; i < window->rows; i++) {
        unsigned line = session->typist.document.line;
        typist_press(&session->typist, key);
        if (key == KEY_DOWN || window->top > 0)
            window->top += session->typist.document.line - line;
    }
}

/* Returns false to leave. */
static bool obey(struct session *session, int key)
{
    bool changed = session->typist.document.changed;
    new_message(session);
    if (key == KEY_LINK)
        return changed && !keep_changes_from_link(session);
    if (key == CTRL('X'))
        return changed && !may_leave(session);
    /* It asks nothing, since a script sends it before a command, whose letters would answer. */
    if (key == CTRL('C'))
        return changed;

    if (key == CTRL('S') || key == CTRL('O')) {
        save(session);
    } else if (key == CTRL('R')) {
        if ((!changed && session->origin != ORIGIN_NONE) || save(session))
            run(session);
    } else if (key == CTRL('L')) {
        terminal_measure();
        window_clear(&session->window);
    } else if (key == KEY_PAGE_UP || key == KEY_PAGE_DOWN) {
        turn_page(session, key == KEY_PAGE_UP ? KEY_UP : KEY_DOWN);
    } else {
        session->key_refused = !typist_press(&session->typist, key);
    }
    return true;
}

/* Returns NULL after explaining why not. */
static NOINLINE struct session *start_session(const char *name)
{
    struct file file;
    bool exists = look_up(name, &file) != ORIGIN_NONE;
    if (exists)
        name = file.name;
    if (!store_admits(name, &console))
        return NULL;
    if (exists && file.size > 0 && file.bytes[0] >= 0xFE) {
        console_print(MESSAGE("%s: error: UTF-16 cannot be edited; save it as UTF-8\n"), name);
        return NULL;
    }
    struct memory free = store_free_memory();
    if (free.size < sizeof(struct workspace) + sizeof(struct session) + _Alignof(struct session)) {
        console_print(MESSAGE("%s: error: out of memory\n"), name);
        return NULL;
    }
    uint8_t *start = free.start + free.size - sizeof(struct session);
    start -= (uintptr_t)start % _Alignof(struct session);
    struct session *session = memset(start, 0, sizeof *session);
    session->workspace = (struct workspace *)start - 1;
    session->window.shown = session->workspace->hashes;
    memcpy(session->name, name, strlen(name));
    return session;
}

static void edit_program(char *const *words)
{
    struct session *session = start_session(words[0]);
    if (!session)
        return;
    open_file(session);
    store_mark_notes(NOTES_WIPED);
    terminal_measure();
    window_clear(&session->window);
    struct sink *message = new_message(session);
    if (session->origin == ORIGIN_NONE)
        print(message, language_named(language_extension(session->name))
                           ? MESSAGE("new file")
                           : MESSAGE("new file; its name has no language's extension"));
    else if (session->origin != ORIGIN_STORE)
        print(message, MESSAGE("saving stores a copy"));

    while (obey(session, read_key(session)))
        continue;
    window_leave(&session->window);
    const uint8_t *last_message = session->workspace->message;
    sink_bytes(&console, last_message, (size_t)(message->next - last_message));
}

const struct command edit_command = {
    .name = "edit",
    .action = edit_program,
    .operands = "NAME",
    .summary = HELP_MESSAGE("write or change a program"),
    .least = 1,
    .most = 1,
};
