/* The debugger's replay and picture, for a job that run_load has loaded. */
#include "kernel/debugger/travel.h"
#include "tools/page/wasm/host.h"
#include "tools/page/wasm/pins.h"
#include "tools/page/wasm/pointers.h"
#include "tools/page/wasm/run.h"

/* Why a move came back. After HALT_YIELD, the same call goes on with it. */
enum halt { HALT_NONE, HALT_BREAKPOINT, HALT_INPUT, HALT_YIELD };

enum { TURN_MS = 10, FIRST_PATIENCE_MS = 100 };

static struct replay replay;
static struct snapshots snapshots;
static struct rewind search;
static struct outcome ending;
static uint64_t turn_began_ms;
static uint64_t patience_ms = FIRST_PATIENCE_MS;
static bool is_moving;

static uint64_t clock_ms(void)
{
    return (uint64_t)host_clock();
}

/* The worker has to look for messages, but could not take up the way back from an error again. */
static bool is_turn_over(struct channel *channel, unsigned wait_ms)
{
    (void)channel;
    (void)wait_ms;
    return !replay.is_settling && clock_ms() - turn_began_ms >= TURN_MS;
}

/*
 * No message can reach a worker within a step. So one that is far longer than any so far is given
 * up, where that is cheap, and the page gets the picture from just before it.
 */
static bool is_step_overdue(struct channel *channel, unsigned wait_ms)
{
    (void)channel;
    (void)wait_ms;
    if (!is_moving || replay.is_settling || snapshots.is_outgrown || snapshots.slice == 1 ||
        clock_ms() - turn_began_ms < patience_ms)
        return false;
    replay.stopped = true;
    return true;
}

EXPORT unsigned debug_snapshot_memory(void)
{
    return SNAPSHOT_MEMORY;
}

/* The host's state goes back and forth with the machine. */
EXPORT void debug_start(void *memory, unsigned size, void *state, unsigned state_size)
{
    static uint8_t recent[1 << 16];
    static struct channel terminal = {.stop_requested = is_turn_over};
    snapshots = (struct snapshots){
        .memory = {memory, size}, .clock_ms = clock_ms, .host_state = {state, state_size}};
    /* An input that is given, though empty so far, needs no room in the pool. */
    replay = (struct replay){
        .recent = {recent, sizeof recent}, .given = recent, .snapshots = &snapshots};
    replay.channel.pins = &page_debugged_pins;
    replay_start(&replay, &page_machine, &page_job, &terminal);
    replay.channel.stop_requested = is_step_overdue;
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
    replay.breakpoints.count = 0;
}

/* Answers why not, if it cannot. It needs no debug_start. */
EXPORT void debug_toggle_breakpoint(unsigned line, unsigned column)
{
    breakpoints_toggle(&replay.breakpoints, &page_machine, (struct position){line, column},
                       &answer);
}

static void begin_turn(bool until_output)
{
    turn_began_ms = clock_ms();
    replay.until_output = until_output;
    is_moving = true;
}

static enum halt end_turn(bool is_done)
{
    enum { PATIENCE_PER_TURN = 4 };
    uint64_t elapsed_ms = clock_ms() - turn_began_ms;
    if (elapsed_ms >= patience_ms)
        snapshots.slice = 1;
    if (elapsed_ms * PATIENCE_PER_TURN > patience_ms)
        patience_ms = elapsed_ms * PATIENCE_PER_TURN;
    is_moving = false;
    if (!is_done)
        return HALT_YIELD;
    return replay.wants_input ? HALT_INPUT : replay.at_breakpoint ? HALT_BREAKPOINT : HALT_NONE;
}

/* Only a step after `watch_after` can stop it early. JavaScript counts in doubles. */
EXPORT enum halt debug_go_to(double step, double watch_after, bool yields_at_output)
{
    begin_turn(yields_at_output);
    replay.reached = (uint64_t)watch_after;
    travel_to(&replay, (uint64_t)step, &ending);
    if (ending.state == STATE_INTERRUPTED)
        ending = page_machine.outcome;
    return end_turn(ending.steps == (uint64_t)step || state_is_final(ending.state) ||
                    replay.wants_input || replay.at_breakpoint);
}

EXPORT void debug_begin_rewind(double step)
{
    travel_begin_rewind(&search, (uint64_t)step);
}

EXPORT enum halt debug_rewind(void)
{
    begin_turn(false);
    return end_turn(travel_rewind(&replay, &search, &ending));
}

/* The step back to which all has been searched, were it searched backwards. */
EXPORT double debug_rewound_to(void)
{
    return (double)(search.end - (search.seen - search.start));
}

/* The latest step was given a wrong level, so the next move must take it again. */
EXPORT void debug_retract(void)
{
    snapshots_forget(&snapshots, page_machine.outcome.steps);
    page_machine.mid_step = true;
}

/* After debug_retract, the machine is nowhere. */
EXPORT double debug_step(void)
{
    return page_machine.mid_step ? 0 : (double)page_machine.outcome.steps;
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
    view.lines_left = view.program_lines + (unsigned)VIEW_STATE_LINES;
    if (!page_machine.mid_step) {
        view.followed = breakpoints_followed(&replay.breakpoints, &page_machine);
        machine_draw(&page_machine, &view);
    }
    view_finish_line(&view);
}

EXPORT void debug_write_caption(void)
{
    travel_write_caption(&replay, &answer);
}

EXPORT void debug_list_pointers(void)
{
    if (!page_machine.mid_step)
        pointers_list(&page_machine);
}

EXPORT unsigned debug_output_size(void)
{
    return replay.so_far.output;
}

/* Writes what is kept of the output up to there, and returns how many bytes came before that. */
EXPORT unsigned debug_write_output(unsigned end)
{
    unsigned size = replay.so_far.output;
    unsigned start = size - smaller(size, replay.recent.size);
    for (unsigned i = start; i != size && size - i > size - end; i++)
        sink_byte(&page_channel.out, replay_output_at(&replay, i));
    page_channel.flush(&page_channel);
    return start;
}
