#include "kernel/debugger/screen.h"

#include "interp/runner.h"
#include "kernel/debugger/travel.h"

static void draw_output(const struct replay *replay, struct view *view)
{
    unsigned end = replay->so_far.output;
    /* Piped pictures are the same on every target. */
    unsigned oldest =
        end - smaller(end, view->channel->is_screen ? replay->recent.size : LEAST_KEPT);
    if (end > 0 && replay_output_at(replay, end - 1) == '\n')
        end--;
    unsigned start = end;
    for (unsigned lines = 1, width = 0; start != oldest; start--) {
        bool newline = replay_output_at(replay, start - 1) == '\n';
        if (newline || width == view->width - sizeof "output: ") {
            if (lines++ == VIEW_OUTPUT_LINES)
                break;
            width = 0;
        }
        width += !newline;
    }
    while (start != end && utf8_is_continuation(replay_output_at(replay, start)))
        start++;

    print(&view->text, MESSAGE("output: "));
    for (; start != end; start++) {
        uint8_t byte = replay_output_at(replay, start);
        if (byte == '\n' || view->column == view->width - 1U)
            print(&view->text, MESSAGE("\n        "));
        if (byte != '\n')
            sink_byte(&view->text, byte);
    }
}

static void draw_message(const struct replay *replay, const struct outcome *ending,
                         struct sink *text)
{
    if (replay->stopped) {
        print(text, MESSAGE("interrupted"));
    } else if (replay->wants_input) {
        print(text, MESSAGE("the program wants a line of input; Ctrl-D ends it"));
    } else if (replay->at_breakpoint) {
        print(text, MESSAGE("breakpoint"));
    } else if (ending->state == STATE_ENDED) {
        print(text, MESSAGE("the program has ended  "));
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
    bool is_screen = replay->terminal->is_screen;
    struct view view;
    view_init(&view, replay->terminal, 1);

    print(out, is_screen ? "\033[H" : "\n");
    print(&view.text, MESSAGE("%s  step %llu"), replay->job->name,
          (unsigned long long)m->outcome.steps);
    struct position at;
    if (!m->mid_step) {
        view.followed = breakpoints_followed(&replay->breakpoints, m);
        if (machine_locate(m, view.followed, &at))
            print(&view.text, MESSAGE("  at %u:%u"), at.line, at.column);
        begin_part(&view, view.height - (unsigned)VIEW_DEBUGGER_LINES);
        machine_draw(m, &view);
    }
    if (WITH_TUTOR) {
        begin_part(&view, 1);
        travel_write_caption(replay, &view.text);
    }
    begin_part(&view, VIEW_OUTPUT_LINES);
    draw_output(replay, &view);
    begin_part(&view, 1);
    draw_message(replay, ending, &view.text);
    view_finish_line(&view);
    if (is_screen)
        print(out, MESSAGE("\033[J"));
}

void screen_show_output(const struct replay *replay)
{
    struct sink *out = &replay->terminal->out;
    unsigned end = replay->so_far.output;
    unsigned start = end - smaller(end, replay->recent.size);
    if (start > 0)
        print(out, MESSAGE("(the first %u bytes are not kept)\n"), start);
    while (start != end && utf8_is_continuation(replay_output_at(replay, start)))
        start++;
    for (unsigned i = start; i != end; i++)
        sink_byte(out, replay_output_at(replay, i));
    if (start != end && replay_output_at(replay, end - 1) != '\n')
        sink_byte(out, '\n');
}
