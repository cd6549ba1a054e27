/* The debugger's replay and picture, for a job that run_load has loaded. */
#include "interp/view.h"
#include "kernel/debugger/replay.h"
#include "tools/page/wasm/host.h"
#include "tools/page/wasm/pointers.h"
#include "tools/page/wasm/run.h"

enum halt { HALT_NONE, HALT_BREAKPOINT, HALT_INPUT };

static struct replay replay;
static struct outcome ending;

EXPORT void debug_start(void)
{
    static uint8_t recent[1 << 16];
    static uint8_t levels[1 << 20];
    replay = (struct replay){.recent = {recent, sizeof recent}, .levels = {levels, sizeof levels}};
    replay_start(&replay, &page_machine, &page_job, &page_channel);
}

/* All of the input so far. What was given earlier must stay where it is, and start this. */
EXPORT void debug_set_input(const uint8_t *input, unsigned size, bool ended)
{
    replay.given = input;
    replay.recorded = size;
    replay.input_ended = ended;
}

EXPORT void debug_clear_breakpoints(void)
{
    replay.breakpoint_count = 0;
}

/* Answers why not, if it cannot. */
EXPORT void debug_add_breakpoint(unsigned line, unsigned column)
{
    const struct position at = {line, column};
    if (!replay_has_cell(&replay, at))
        print(&answer, "the program has no cell at %u:%u", line, column);
    else if (replay.breakpoint_count == MOST_BREAKPOINTS)
        print(&answer, "at most %u breakpoints", MOST_BREAKPOINTS);
    else
        replay.breakpoints[replay.breakpoint_count++] = at;
}

/* Only a step after `watch_after` can stop at a breakpoint. JavaScript counts in doubles. */
EXPORT enum halt debug_go_to(double step, double watch_after)
{
    replay.reached = (uint64_t)watch_after;
    replay_go_to(&replay, (uint64_t)step, &ending);
    return replay.wants_input ? HALT_INPUT : replay.at_breakpoint ? HALT_BREAKPOINT : HALT_NONE;
}

/* After an error, the machine's own outcome is that of the step before. */
EXPORT const struct outcome *debug_ending(void)
{
    return &ending;
}

/* Answers the picture, with its ANSI highlighting. */
EXPORT void debug_draw(uint8_t columns, uint8_t rows)
{
    struct channel screen = {.out = answer, .is_screen = true, .columns = columns, .rows = rows};
    struct view view;
    view_init(&view, &screen, rows);
    if (!page_machine.mid_step)
        machine_draw(&page_machine, &view);
    view_finish_line(&view);
}

EXPORT void debug_list_pointers(void)
{
    if (!page_machine.mid_step)
        pointers_list(&page_machine, &answer);
}

/* Writes the output that is kept to its stream, and returns how many bytes came before that. */
EXPORT unsigned debug_write_output(void)
{
    unsigned start = replay.output_count - smaller(replay.output_count, replay.recent.size);
    for (unsigned i = start; i != replay.output_count; i++)
        sink_byte(&page_channel.out, replay_output_at(&replay, i));
    page_channel.flush(&page_channel);
    return start;
}
