#include "interp/explain.h"

#include "interp/view.h"

enum { STATE_LINES = 5, STEP_NAME_WIDTH = 28, STEP_NAME_SIZE = STEP_NAME_WIDTH * UTF8_MAX };

/* Leaves the text just before that line of the file. */
static bool open_at_line(struct source *text, const struct job *job, unsigned line)
{
    if (line == 0 || source_open(text, job->text, job->size))
        return false;
    while (!text->line_ended || text->at.line + 1 < line)
        if (source_next(text) == SOURCE_END)
            return false;
    return true;
}

void explain_place(struct sink *out, const struct job *job, const struct outcome *outcome)
{
    enum { SHOWN = 64, BEFORE = 48 };
    struct position at = outcome->at;
    struct source text;
    if ((outcome->state != STATE_INVALID && outcome->state != STATE_FAILED) ||
        !open_at_line(&text, job, at.line))
        return;

    unsigned first = at.column > SHOWN ? at.column - BEFORE : 1;
    print(out, "%5u |%c", at.line, first > 1 ? VIEW_CUT_LEFT : ' ');
    for (int32_t c; (c = source_next(&text)) != '\n' && c != SOURCE_END;) {
        if (text.at.column == first + SHOWN) {
            sink_char(out, VIEW_CUT_RIGHT);
            break;
        }
        if (text.at.column >= first)
            sink_char(out, view_picture_of((uint32_t)c));
    }
    print(out, "\n      | ");
    sink_repeat(out, ' ', at.column - first);
    print(out, "^\n");
}

static void draw_state(struct channel *channel, struct machine *m, bool on_one_line)
{
    struct view view;
    view_init(&view, channel, STATE_LINES);
    view_leave_out_program(&view, on_one_line);
    machine_draw(m, &view);
    view_finish_line(&view);
}

void explain_state(struct channel *channel, struct machine *m)
{
    if (m->outcome.state == STATE_FAILED && m->job->options.language->inspector)
        draw_state(channel, m, false);
}

/* It has to be worded ahead, since the step may change what it works on. */
static NOINLINE void name_step(struct machine *m, uint8_t name[STEP_NAME_SIZE])
{
    struct channel channel = {.out.end = name + STEP_NAME_SIZE - 1};
    channel.out.next = name;
    struct view view;
    view_init(&view, &channel, 1);
    view_leave_out_program(&view, true);
    view.width = STEP_NAME_WIDTH;
    m->job->options.language->inspector->name_step(m, &view);
    *channel.out.next = '\0';
}

static void describe_step(struct machine *m, struct position at, const uint8_t *name)
{
    struct channel *channel = m->channel;
    channel_choose(channel, true);
    print(&channel->out, "%llu  ", (unsigned long long)m->outcome.steps);
    print(&channel->out, at.line > 0 ? "%u:%u" : "-", at.line, at.column);
    sink_text(&channel->out, (const char *)name);
    if (!m->mid_step && m->job->options.language->inspector)
        draw_state(channel, m, true);
    sink_byte(&channel->out, '\n');
    channel_choose(channel, false);
}

NOINLINE enum state explain_step(struct machine *m)
{
    const struct inspector *inspector = m->job->options.language->inspector;
    uint64_t steps = m->outcome.steps;
    struct position at = {0};
    bool locates_after = inspector && inspector->points_at_last_cell;
    if (!locates_after)
        machine_locate(m, 0, &at);
    uint8_t name[STEP_NAME_SIZE];
    *name = '\0';
    if (inspector && inspector->name_step)
        name_step(m, name);
    enum state state = machine_run(m, 1);
    if (locates_after)
        machine_locate(m, 0, &at);
    if (m->outcome.steps != steps)
        describe_step(m, at, name);
    return state;
}
