#include "interp/caption.h"

enum { WIDEST_VALUE = 28, WIDEST_SENTENCE = UINT8_MAX };

void caption_word(struct machine *m, unsigned thread, char text[CAPTION_SIZE])
{
    struct channel channel = {0};
    channel.out.next = (uint8_t *)text;
    channel.out.end = channel.out.next + CAPTION_SIZE - 1;
    struct caption caption = {.m = m, .thread = thread, .sentence = channel.out.next};
    view_init(&caption.view, &channel, 1);
    caption.view.width = WIDEST_SENTENCE;
    if (tutor_of(m) && !machine_word_step(m, &caption)) {
        channel.out.next = caption.sentence;
        print(&channel.out, MESSAGE(" fail: %s"), m->outcome.message);
    }
    *channel.out.next = '\0';
}

void caption_begin(struct caption *caption, uint32_t cell,
                   void (*fill)(struct caption *caption, uint8_t name))
{
    struct view *view = &caption->view;
    if (cell == ' ')
        print(&view->text, MESSAGE("space"));
    else
        view_cell(view, cell);
    print(&view->text, ": ");
    caption->sentence = view->channel->out.next;
    caption->fill = fill;
}

static void fill_in(struct caption *caption, uint8_t name)
{
    struct view *view = &caption->view;
    view->width = (uint8_t)smaller(view->column + WIDEST_VALUE, WIDEST_SENTENCE);
    caption->fill(caption, name);
    view->width = WIDEST_SENTENCE;
}

/* Leaves the reader at the space after the key. The last line is the one that has no newline. */
static void find_sentence(struct format_reader *script, uint32_t key)
{
    while (format_next(script) != key) {
        struct format_reader rest = *script;
        for (uint8_t c; (c = format_next(&rest)) != '\n';)
            if (c == '\0')
                return;
        *script = rest;
    }
}

void caption_say(struct caption *caption, const struct message *script, uint32_t key,
                 unsigned choice)
{
    struct format_reader reader;
    format_open(&reader, FORMAT(script));
    find_sentence(&reader, key);
    format_next(&reader);
    unsigned to_pass = 0; /* before the one that is chosen; it wraps after that one */
    for (uint8_t c; (c = format_next(&reader)) != '\n' && c != '\0';) {
        if (c == '{' || c == '}')
            to_pass = c == '{' ? choice : 0;
        else if (c == '|')
            to_pass--;
        else if (to_pass == 0 && c == '$')
            fill_in(caption, format_next(&reader));
        else if (to_pass == 0)
            view_cell(&caption->view, c);
    }
}

bool caption_is_among(uint32_t c, const char *set)
{
    while (*set != '\0' && (uint8_t)*set != c)
        set++;
    return *set != '\0';
}
