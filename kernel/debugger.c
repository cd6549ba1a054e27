#include "kernel/debugger.h"

#include "interp/runner.h"
#include "interp/view.h"
#include "kernel/name.h"
#include "kernel/replay.h"

#include <string.h>

/* With the heading, the message and the prompt, these make 24 lines. */
enum { LANGUAGE_LINES = 18, OUTPUT_LINES = 3 };
enum { OUTPUT_WIDTH = VIEW_WIDTH - sizeof "output: ", COMMAND_SIZE = 32, DEFAULT_DELAY_MS = 100 };

#define FOREVER ((int64_t)1 << 62)

struct debugger {
    struct sink *out;
    unsigned delay_ms;
    struct replay replay;
    char command[COMMAND_SIZE];
    struct outcome ending;
};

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

    print(&view->text, PACKED("output: "));
    for (; start != end; start++) {
        uint8_t byte = recent_byte(replay, start);
        if (byte == '\n' || view->column == VIEW_WIDTH - 1)
            print(&view->text, PACKED("\n        "));
        if (byte != '\n')
            sink_byte(&view->text, byte);
    }
}

static void draw_message(const struct debugger *debugger, struct sink *text)
{
    const struct replay *replay = &debugger->replay;
    if (replay->stopped) {
        print(text, PACKED("interrupted"));
    } else if (replay->at_breakpoint) {
        print(text, PACKED("breakpoint"));
    } else if (debugger->ending.state == STATE_ENDED) {
        print(text, PACKED("the program has ended  "));
        runner_report_result(text, replay->job, &debugger->ending);
    } else {
        runner_report_error(text, replay->job->name, &debugger->ending);
    }
}

static void begin_part(struct view *view, unsigned lines)
{
    view_finish_line(view);
    view->lines_left = lines;
}

static NOINLINE void draw_screen(struct debugger *debugger)
{
    struct replay *replay = &debugger->replay;
    struct machine *m = replay->m;
    const struct language *language = replay->job->options.language;
    bool is_screen = replay->terminal->is_screen;
    struct view view;
    view_init(&view, replay->terminal, 1);

    print(debugger->out, is_screen ? PACKED("\033[H") : PACKED("\n"));
    print(&view.text, PACKED("%s  step %llu"), replay->job->name,
          (unsigned long long)m->outcome.steps);
    struct position at;
    if (!m->mid_step) {
        if (language->locate(m, 0, &at))
            print(&view.text, PACKED("  at %u:%u"), at.line, at.column);
        begin_part(&view, LANGUAGE_LINES);
        machine_draw(m, &view);
    }
    begin_part(&view, OUTPUT_LINES);
    draw_output(replay, &view);
    begin_part(&view, 1);
    draw_message(debugger, &view.text);
    view_finish_line(&view);
    if (is_screen)
        print(debugger->out, PACKED("\033[J"));
}

/* Goes forward or back by that many steps, and shows the result. */
static void travel(struct debugger *debugger, int64_t steps)
{
    int64_t target = (int64_t)debugger->replay.m->outcome.steps + steps;
    replay_go_to(&debugger->replay, target > 0 ? (uint64_t)target : 0, &debugger->ending);
    draw_screen(debugger);
}

static void animate(struct debugger *debugger)
{
    struct replay *replay = &debugger->replay;
    for (;;) {
        travel(debugger, 1);
        if (state_is_final(debugger->ending.state) || replay->stopped || replay->at_breakpoint)
            return;
        replay->terminal->flush(replay->terminal);
        replay->stopped = replay->terminal->stop_requested(replay->terminal, debugger->delay_ms);
        if (replay->stopped) {
            draw_screen(debugger);
            return;
        }
    }
}

/* Reads a number that `ending` must follow, and moves past both. Returns NULL if it cannot. */
static const char *parse_count(const char *text, char ending, unsigned *count)
{
    uint64_t number = 0;
    text = text ? parse_number(text, &number) : NULL;
    *count = (unsigned)number;
    return text && *text == ending && number <= UINT32_MAX ? text + 1 : NULL;
}

/* Sets or clears the breakpoint at LINE:COLUMN, if one is given, and lists them all. */
static bool toggle_breakpoint(struct debugger *debugger, const char *argument)
{
    struct replay *replay = &debugger->replay;
    if (*argument != '\0') {
        struct position at;
        if (!parse_count(parse_count(argument, ':', &at.line), '\0', &at.column))
            return false;
        struct position *found = replay_find_breakpoint(replay, &at);
        if (found)
            *found = replay->breakpoints[--replay->breakpoint_count];
        else if (replay->breakpoint_count < MOST_BREAKPOINTS)
            replay->breakpoints[replay->breakpoint_count++] = at;
        else
            print(debugger->out, PACKED("error: at most %u "), MOST_BREAKPOINTS);
    }
    print(debugger->out, PACKED("breakpoints:"));
    for (unsigned i = 0; i < replay->breakpoint_count; i++)
        print(debugger->out, PACKED(" %u:%u"), replay->breakpoints[i].line,
              replay->breakpoints[i].column);
    sink_byte(debugger->out, '\n');
    return true;
}

enum command { STEP, CONTINUE, ANIMATE, BREAK, BACK, RESTART, HELP, QUIT, UNKNOWN };

/* Any start of a name will do. Returns the command, and moves `line` on to its argument. */
static enum command parse_command(const char **line)
{
    const char *name = "step\0continue\0animate\0break\0back\0restart\0help\0quit";
    size_t length = 0;
    while ((*line)[length] >= 'A')
        length++;
    enum command command = STEP;
    for (; command != UNKNOWN && name_common_length(name, *line) < length; command++)
        name += strlen(name) + 1;
    *line += length;
    return command;
}

/* Returns false if the command makes no sense. */
static bool obey(struct debugger *debugger, enum command command, const char *argument)
{
    unsigned count = command == ANIMATE ? debugger->delay_ms : 1;
    if (command == BREAK)
        return toggle_breakpoint(debugger, argument);
    if (command == UNKNOWN || (*argument != '\0' && !parse_count(argument, '\0', &count)))
        return false;

    if (command == HELP) {
        print(debugger->out, PACKED("step [N], back [N], continue, restart, quit\n"
                                    "animate [MS]\t\tstep every MS ms\n"
                                    "break [LINE:COLUMN]\tset or clear a breakpoint\n"
                                    "Names may be cut short. Enter repeats.\n"));
    } else if (command == ANIMATE) {
        debugger->delay_ms = count;
        animate(debugger);
    } else if (command == RESTART) {
        replay_restart(&debugger->replay);
        travel(debugger, 0);
    } else {
        travel(debugger, command == CONTINUE ? FOREVER : command == BACK ? -(int64_t)count : count);
    }
    return true;
}

/* Reads a line, without its blanks, unless that leaves nothing. Returns as channel.read does. */
static int read_command(struct debugger *debugger)
{
    unsigned length = 0;
    int count = 0;
    uint8_t byte = 0;
    while ((count = replay_read_typed(&debugger->replay, &byte)) > 0 && byte != '\n') {
        /* What is too long to keep is also too long to pass for a command. */
        if (byte > ' ' && length < COMMAND_SIZE - 1) {
            debugger->command[length++] = (char)byte;
            debugger->command[length] = '\0';
        }
    }
    return count == CHANNEL_END ? (int)length : count;
}

static void converse(struct debugger *debugger)
{
    travel(debugger, 0);
    for (;;) {
        print(debugger->out, PACKED("debug> "));
        int count = read_command(debugger);
        const char *argument = debugger->command;
        enum command command = parse_command(&argument);
        if (count == CHANNEL_INTERRUPTED)
            draw_screen(debugger);
        else if (count <= 0 || command == QUIT)
            return;
        else if (!obey(debugger, command, argument))
            print(debugger->out, PACKED("error: unknown command '%s'; try help\n"),
                  debugger->command);
        /* Enter would only undo a break, or obey half a line. */
        if (command == BREAK || count == CHANNEL_INTERRUPTED)
            debugger->command[0] = '\0';
    }
}

void debugger_run(struct machine *m, struct job *job, struct channel *terminal)
{
    /* Our state comes out of the pool, so that the stack need not have room for it all the time. */
    struct memory *memory = &job->memory;
    unsigned padding = (unsigned)(-(uintptr_t)memory->start % _Alignof(struct debugger));
    struct debugger *debugger = (struct debugger *)(memory->start + padding);
    unsigned taken = smaller(padding + sizeof *debugger, memory->size);
    memory->start += taken;
    memory->size -= taken;
    if (machine_load(m, job, terminal) != STATE_RUNNING)
        return;

    memset(debugger, 0, sizeof *debugger);
    debugger->out = &terminal->out;
    debugger->delay_ms = DEFAULT_DELAY_MS;
    replay_start(&debugger->replay, m, job, terminal);
    converse(debugger);
    if (!terminal->is_screen)
        sink_byte(debugger->out, '\n');
    terminal->flush(terminal);
    m->outcome = debugger->ending;
}
