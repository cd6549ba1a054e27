#include "kernel/debugger/screen.h"

#include "interp/runner.h"
#include "interp/view.h"

/* With the heading, the message and the prompt, these make 24 lines. */
enum { LANGUAGE_LINES = 18, OUTPUT_LINES = 3 };
enum { OUTPUT_WIDTH = VIEW_WIDTH - sizeof "output: " };

static uint8_t recent_byte(const struct replay *replay, unsigned index)
{
    return replay->recent[index % RECENT_OUTPUT];
}

static void draw_output(const struct replay *replay, struct view *view)
{
    unsigned end = replay->output_count;
    unsigned oldest = end - smaller(end, RECENT_OUTPUT);
    if (end > 0 && recent_byte(replay, end - 1) == '\n')
        end--;
    unsigned start = end;
    for (unsigned lines = 1, width = 0; start != oldest; start--) {
        bool newline = recent_byte(replay, start - 1) == '\n';
        if (newline || width == OUTPUT_WIDTH) {
            if (lines++ == OUTPUT_LINES)
                break;
            width = 0;
        }
        width += !newline;
    }
    while (start != end && utf8_is_continuation(recent_byte(replay, start)))
        start++;

    print(&view->text, "output: ");
    for (; start != end; start++) {
        uint8_t byte = recent_byte(replay, start);
        if (byte == '\n' || view->column == VIEW_WIDTH - 1)
            print(&view->text, "\n        ");
        if (byte != '\n')
            sink_byte(&view->text, byte);
    }
}

static void draw_message(const struct replay *replay, const struct outcome *ending,
                         struct sink *text)
{
    if (replay->stopped) {
        print(text, "interrupted");
    } else if (replay->at_breakpoint) {
        print(text, "breakpoint");
    } else if (ending->state == STATE_ENDED) {
        print(text, "the program has ended  ");
        runner_report_result(text, replay->job, ending);
    } else {
        runner_report_error(text, replay->job->name, ending);
    }
}

static void begin_part(struct view *view, unsigned lines)
{
    view_finish_line(view);
    view->lines_left = lines;
}

NOINLINE void screen_draw(struct replay *replay, const struct outcome *ending)
{
    struct sink *out = &replay->terminal->out;
    struct machine *m = replay->m;
    const struct language *language = replay->job->options.language;
    bool is_screen = replay->terminal->is_screen;
    struct view view;
    view_init(&view, replay->terminal, 1);

    print(out, is_screen ? "\033[H" : "\n");
    print(&view.text, "%s  step %llu", replay->job->name, (unsigned long long)m->outcome.steps);
    struct position at;
    if (!m->mid_step) {
        if (language->locate(m, 0, &at))
            print(&view.text, "  at %u:%u", at.line, at.column);
        begin_part(&view, LANGUAGE_LINES);
        machine_draw(m, &view);
    }
    begin_part(&view, OUTPUT_LINES);
    draw_output(replay, &view);
    begin_part(&view, 1);
    draw_message(replay, ending, &view.text);
    view_finish_line(&view);
    if (is_screen)
        print(out, "\033[J");
}
