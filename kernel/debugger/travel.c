#include "kernel/debugger/travel.h"

#include "interp/runner.h"

/* A step that is looked at costs about as much as this many that are not. */
enum { COST_OF_WATCHING = 64 };

static uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/*
 * Whether the picture is about the step that just ran. That must be located and worded beforehand,
 * since it may move the pointer and destroy its operands.
 */
static bool shows_last_step(const struct replay *replay)
{
    const struct tutor *tutor = tutor_of(replay->m);
    return tutor && tutor->locate_step &&
           replay->job->options.language->inspector->points_at_last_cell;
}

static bool is_watching(const struct replay *replay)
{
    return replay->breakpoints.count > 0 || replay->until_output;
}

static bool can_go_on(const struct replay *replay)
{
    return !state_is_final(replay->m->outcome.state) && !replay->wants_input &&
           !replay->at_breakpoint && !replay->at_output;
}

static void run_until(struct replay *replay, uint64_t end)
{
    struct machine *m = replay->m;
    while (m->outcome.steps < end && can_go_on(replay))
        if (machine_run(m, (unsigned)(end - m->outcome.steps)) == STATE_NEEDS_INPUT)
            replay->wants_input = !replay_supply_input(replay);
}

static void word_coming_step(struct replay *replay, unsigned thread)
{
    caption_word(replay->m, thread, replay->caption);
    replay->captioned = replay->m->outcome.steps + 1;
}

static bool may_be_heard(const struct replay *replay)
{
    const struct tutor *tutor = tutor_of(replay->m);
    return tutor->is_quiet && !tutor->is_quiet(replay->m);
}

static void take_one_step(struct replay *replay, uint64_t target)
{
    struct machine *m = replay->m;
    uint64_t step = m->outcome.steps + 1;
    unsigned printed = replay->so_far.output;
    unsigned met = NO_BREAKPOINT;
    if (shows_last_step(replay)) {
        met = breakpoints_meet_step(&replay->breakpoints, m);
        if (step == target || met != NO_BREAKPOINT ||
            (replay->until_output && may_be_heard(replay)))
            word_coming_step(replay, met);
    }
    run_until(replay, step);
    if (step <= replay->reached || m->outcome.state != STATE_RUNNING)
        return;
    if (!shows_last_step(replay))
        met = breakpoints_meet_step(&replay->breakpoints, m);
    replay->at_breakpoint = met != NO_BREAKPOINT;
    replay->at_output = replay->until_output && replay->so_far.output != printed;
}

/* The last step that need not be taken on its own. */
static uint64_t last_unwatched(const struct replay *replay, uint64_t target)
{
    return is_watching(replay) ? earlier(target - 1, replay->reached) : target - 1;
}

static void take_slice(struct replay *replay, uint64_t target)
{
    const struct outcome *now = &replay->m->outcome;
    struct snapshots *snapshots = replay_snapshots(replay);
    unsigned slice = snapshots ? snapshots_begin_slice(snapshots) : RUNNER_SLICE;
    uint64_t unwatched = last_unwatched(replay, target);
    uint64_t end = now->steps + (now->steps < unwatched ? slice : slice / COST_OF_WATCHING + 1);
    if (now->steps < unwatched)
        run_until(replay, earlier(end, unwatched));
    else
        while (now->steps < earlier(end, target) && can_go_on(replay))
            take_one_step(replay, target);
    uint64_t whole_steps = now->steps - replay->m->mid_step;
    if (whole_steps > replay->reached)
        replay->reached = whole_steps;
    if (snapshots)
        snapshots_end_slice(replay, now->steps == end);
}

static void start_near(struct replay *replay, uint64_t target)
{
    struct snapshots *snapshots = replay_snapshots(replay);
    uint64_t now = replay->m->outcome.steps;
    bool must_go_back = target < now || replay->m->mid_step;
    if (snapshots && target > 0 &&
        snapshots_restore(snapshots, must_go_back ? 0 : now + 1, last_unwatched(replay, target)))
        return;
    if (must_go_back)
        replay_load(replay);
}

static void run_to(struct replay *replay, uint64_t target)
{
    const struct outcome *now = &replay->m->outcome;
    start_near(replay, target);
    replay->stopped = replay->wants_input = replay->at_breakpoint = replay->at_output = false;
    replay->polls_since_stop = 0;
    while (now->steps < target && can_go_on(replay)) {
        take_slice(replay, target);
        replay_watch_for_stop(replay, 0);
        /* One more step is a small price for being able to say what the last one did. */
        if (replay->stopped)
            target = earlier(
                target, now->steps + (shows_last_step(replay) && replay->captioned != now->steps));
    }
}

/* A step that was cut short leaves no state to show, and other threads may have run ahead. */
static void settle(struct replay *replay)
{
    struct machine *m = replay->m;
    bool stopped = replay->stopped;
    bool wants_input = replay->wants_input;
    struct position at;
    bool has_other_threads = !m->mid_step && machine_locate(m, 1, &at);
    bool unsettled = m->outcome.state == STATE_NEEDS_INPUT
                         ? has_other_threads || !wants_input
                         : m->outcome.state == STATE_ENDED && has_other_threads;
    replay->is_settling = true;
    while (!replay->closed && (unsettled || (m->mid_step && m->outcome.steps > 0))) {
        uint64_t last_whole = m->outcome.steps - m->mid_step;
        m->mid_step = true;
        run_to(replay, last_whole);
        unsettled = false;
    }
    replay->is_settling = false;
    replay->stopped |= stopped;
    replay->wants_input = wants_input;
}

void travel_to(struct replay *replay, uint64_t step, struct outcome *ending)
{
    struct machine *m = replay->m;
    run_to(replay, step);
    *ending = m->outcome;
    settle(replay);
    if (!WITH_TUTOR)
        return;
    bool has_step = !m->mid_step && !state_is_final(m->outcome.state);
    if (has_step && (!shows_last_step(replay) || replay->wants_input || m->outcome.steps == 0)) {
        unsigned met = breakpoints_meet_step(&replay->breakpoints, m);
        word_coming_step(replay, met);
        /* No step leads to the start, so none could have stopped there. */
        replay->at_breakpoint |= step == 0 && met != NO_BREAKPOINT && !shows_last_step(replay);
    } else if (!has_step || replay->captioned != m->outcome.steps) {
        replay->caption[0] = '\0';
        replay->captioned = 0;
    }
}

void travel_write_caption(const struct replay *replay, struct sink *out)
{
    if (!WITH_TUTOR || replay->caption[0] == '\0')
        return;
    if (shows_last_step(replay) && replay->captioned > replay->m->outcome.steps)
        sink_text(out, replay->m->outcome.steps == 0 ? "to begin, " : "next, ");
    sink_text(out, replay->caption);
}

static void begin_span(struct rewind *rewind, uint64_t end, uint64_t length)
{
    rewind->end = end;
    rewind->seen = rewind->start = end - earlier(end, length);
}

void travel_begin_rewind(struct rewind *rewind, uint64_t step)
{
    enum { FIRST_SPAN = 1 << 10 };
    rewind->found = 0;
    begin_span(rewind, step - (step > 0), FIRST_SPAN);
}

bool travel_rewind(struct replay *replay, struct rewind *rewind, struct outcome *ending)
{
    enum { SPAN_GROWTH = 4 };
    const struct outcome *now = &replay->m->outcome;
    while (rewind->seen < rewind->end && replay->breakpoints.count > 0) {
        /* A move that was paused may have left the machine beyond steps that are yet to be seen. */
        replay->m->mid_step |= now->steps > rewind->seen;
        replay->reached = rewind->seen;
        travel_to(replay, rewind->end, ending);
        if (replay->at_breakpoint)
            rewind->found = now->steps;
        if (replay->stopped || replay->at_breakpoint)
            rewind->seen = replay->reached;
        else
            rewind->seen = rewind->end;
        if (rewind->seen == rewind->end && rewind->found == 0)
            begin_span(rewind, rewind->start, (rewind->end - rewind->start) * SPAN_GROWTH);
        if (replay->stopped)
            return false;
    }
    replay->reached = rewind->found;
    travel_to(replay, rewind->found, ending);
    if (now->steps != rewind->found)
        return false;
    replay->at_breakpoint |= rewind->found > 0;
    return true;
}
