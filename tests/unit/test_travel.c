/* Any route to a step gives the same picture and output, with snapshots or without. */
#include "interp/pins/pins.h"
#include "kernel/debugger/screen.h"
#include "kernel/debugger/travel.h"
#include "tests/support/grammars.h"

enum { LAST_STEP = 3000, POOL_SIZE = 1 << 15, SCREEN_SIZE = 1 << 13 };

struct traveller {
    struct channel terminal;
    unsigned polls_to_stop; /* Ctrl-C comes at this poll; 0 means never */
    unsigned requests;      /* that were carried out */
    struct job job;
    struct machine m;
    struct replay replay;
    struct outcome ending;
    char screen[SCREEN_SIZE];
    uint8_t pool[POOL_SIZE], recent[200], answers[LAST_STEP];
};

static struct traveller wanderer, straight;
static struct snapshots snapshots;
static uint8_t snapshot_memory[1 << 20];
static char source[512];
static const char input[] = "12\nab\n\n-7\nlast";

/* Time goes by in fits, so that slices and snapshots come at any distance. */
static uint64_t fitful_clock(void)
{
    static uint64_t now_ms;
    return now_ms += random_below(4) == 0 ? random_below(5) : 0;
}

static bool stop_on_cue(struct channel *channel, unsigned wait_ms)
{
    struct traveller *traveller = (struct traveller *)channel;
    (void)wait_ms;
    return traveller->polls_to_stop > 0 && --traveller->polls_to_stop == 0;
}

/* Each request gets another answer, so one that was carried out twice would show. */
static int32_t answer_anew(struct channel *channel, struct machine *m,
                           const struct pin_request *request)
{
    struct traveller *traveller = (struct traveller *)channel;
    int32_t count = (int32_t)++traveller->requests;
    (void)m;
    if (request->action == PINS_READ)
        return count % 7 < 3;
    return request->action == PINS_ANALOG ? count * 37 % 1024 : 1000 - 99 * count;
}

static const struct pin_device device = {.lacks = pins_lack_nothing, .perform = answer_anew};

static void set_out(struct traveller *traveller, const char *language, bool pins,
                    struct snapshots *kept)
{
    memset(traveller, 0, offsetof(struct traveller, screen));
    traveller->terminal = (struct channel){.stop_requested = stop_on_cue, .pins = &device};
    traveller->job = (struct job){.name = "a", .text = (uint8_t *)source};
    traveller->job.size = (unsigned)strlen(source);
    traveller->job.memory = (struct memory){traveller->pool, POOL_SIZE};
    options_init(&traveller->job.options);
    traveller->job.options.language = language_named(language);
    traveller->job.options.pins = pins;
    traveller->replay = (struct replay){
        .recent = {traveller->recent, sizeof traveller->recent},
        .answers = {traveller->answers, sizeof traveller->answers},
        .given = (const uint8_t *)input,
        .recorded = sizeof input - 1,
        .input_ended = true,
        .snapshots = kept,
    };
    replay_start(&traveller->replay, &traveller->m, &traveller->job, &traveller->terminal);
}

static uint64_t step_of(const struct traveller *traveller)
{
    return traveller->m.outcome.steps;
}

static void go_to(struct traveller *traveller, uint64_t step, bool heeds_breakpoints)
{
    traveller->replay.reached = heeds_breakpoints ? step_of(traveller) : step;
    travel_to(&traveller->replay, step, &traveller->ending);
}

/* The picture and all the output that is kept, but not why the move ended. */
static const char *screen_of(struct traveller *traveller)
{
    struct sink *out = &traveller->terminal.out;
    *out = (struct sink){(uint8_t *)traveller->screen,
                         (uint8_t *)traveller->screen + SCREEN_SIZE - 1, NULL};
    traveller->replay.stopped = traveller->replay.at_breakpoint = false;
    screen_draw(&traveller->replay, &traveller->m.outcome);
    screen_show_output(&traveller->replay);
    *out->next = '\0';
    return traveller->screen;
}

/* By single steps from the start, which shares the least with any other route. */
static uint64_t last_stop_before(uint64_t step)
{
    uint64_t last = 0;
    for (go_to(&straight, 0, false); step_of(&straight) + 1 < step;) {
        go_to(&straight, step_of(&straight) + 1, true);
        last = straight.replay.at_breakpoint ? step_of(&straight) : last;
    }
    return last;
}

static void rewind_in_pieces(void)
{
    struct rewind rewind;
    uint64_t from = step_of(&wanderer);
    uint64_t expected = last_stop_before(from);
    /* In the page, a move that was paused leaves the machine short of the step that is shown. */
    if (random_below(2) == 0)
        go_to(&wanderer, random_below((unsigned)from + 1), false);
    travel_begin_rewind(&rewind, from);
    while (!travel_rewind(&wanderer.replay, &rewind, &wanderer.ending))
        wanderer.polls_to_stop = random_below(40);
    assert_int_equal(step_of(&wanderer), expected);
    assert_true(wanderer.replay.at_breakpoint || expected == 0);
}

static void move_at_random(void)
{
    uint64_t here = step_of(&wanderer);
    unsigned kind = random_below(12);
    wanderer.polls_to_stop = random_below(3) == 0 ? random_below(20) : 0;
    wanderer.replay.until_output = kind == 1;
    if (kind == 0)
        rewind_in_pieces();
    else if (kind < 4)
        go_to(&wanderer, LAST_STEP, true);
    else if (kind < 7)
        go_to(&wanderer, here - smaller((unsigned)here, random_below(4)), false);
    else
        go_to(&wanderer, kind < 9 ? here + 1 : random_below(LAST_STEP), false);
}

static void set_breakpoints(void)
{
    struct sink refusals = {0};
    for (unsigned count = random_below(4); count > 0; count--)
        breakpoints_toggle(&wanderer.replay.breakpoints, &wanderer.m,
                           (struct position){1 + random_below(2), 1 + random_below(12)}, &refusals);
}

/* Returns how many of its moves could have started from a snapshot. */
static unsigned wander(const char *language, bool pins)
{
    snapshots = (struct snapshots){
        .memory = {snapshot_memory, sizeof snapshot_memory >> random_below(7)},
        .clock_ms = fitful_clock,
    };
    set_out(&wanderer, language, pins, random_below(5) > 0 ? &snapshots : NULL);
    if (wanderer.m.mid_step)
        return 0;
    set_breakpoints();
    unsigned helped = 0;
    for (unsigned move = 0; move < 12; move++) {
        set_out(&straight, language, pins, NULL);
        straight.replay.breakpoints = wanderer.replay.breakpoints;
        helped += snapshots.count > 0;
        move_at_random();
        /* Where memory runs out depends on the caches, and so on the route. */
        if (wanderer.ending.state == STATE_OUT_OF_MEMORY || wanderer.m.pool.peak > POOL_SIZE / 2)
            break;
        go_to(&straight, 0, false);
        go_to(&straight, step_of(&wanderer) + wanderer.m.mid_step, false);
        if (strcmp(screen_of(&wanderer), screen_of(&straight)) != 0)
            fail_msg("%s\n%s\nbut straight there:\n%s", source, wanderer.screen, straight.screen);
    }
    return helped;
}

TEST(any_route_gives_the_same_picture_and_output)
{
    unsigned helped = 0;
    for (unsigned round = 0; round < 1500; round++) {
        unsigned grammar = round % COUNT(grammars);
        source[random_program(source, grammar)] = '\0';
        helped += wander(grammars[grammar].language, false);
    }
    assert_in_range(helped, 3000, UINT32_MAX);
}

TEST(a_pin_gives_what_it_gave_the_first_time)
{
    strcpy(source, ">:read b:|./_ix/>:led 0:|./:0J\n              />:led 1:|./:0J");
    for (unsigned round = 0; round < 20; round++)
        wander("3c", true);
}

TEST(so_does_every_other_question)
{
    strcpy(source,
           ">:an 0 te read 1 ti ra 1000 show ab:|./_>:say :|+./_>:say :|+./_>:say :|+./"
           "_>:say :|+./_>:say :|+./:0J");
    for (unsigned round = 0; round < 20; round++)
        wander("3c", true);
    set_out(&straight, "3c", true, NULL);
    go_to(&straight, 62, false);
    assert_non_null(strstr(screen_of(&straight), "random 1000\nshow ab\n74\n703\n"));
}

static uint64_t steady_clock(void)
{
    return step_of(&wanderer) / 1000;
}

/* The work of a move is counted in polls, of which there is one to a slice of 1,000 steps or so. */
TEST(a_long_run_keeps_snapshots_near_and_far)
{
    enum { FAR = 5000000, MANY_POLLS = 1000000 };
    strcpy(source, ":0iV\n:1i+:1J");
    snapshots = (struct snapshots){.memory = {snapshot_memory, 1 << 16}, .clock_ms = steady_clock};
    set_out(&wanderer, "3c", false, &snapshots);
    go_to(&wanderer, FAR, false);
    assert_in_range(snapshots.count, 20, MOST_SNAPSHOTS);
    for (unsigned distance = 1; distance < FAR; distance *= 10) {
        wanderer.polls_to_stop = MANY_POLLS;
        go_to(&wanderer, step_of(&wanderer) - distance, false);
        assert_in_range(MANY_POLLS - wanderer.polls_to_stop, 1, 25 + distance / 2000);
    }
}

TEST(a_run_too_large_to_copy_replays_from_the_last_snapshot)
{
    strcpy(source, ":1i:0J");
    snapshots = (struct snapshots){.memory = {snapshot_memory, 1 << 17}, .clock_ms = steady_clock};
    set_out(&wanderer, "3c", false, &snapshots);
    set_out(&straight, "3c", false, NULL);
    go_to(&wanderer, 10000, false);
    assert_true(snapshots.is_outgrown);
    assert_in_range(snapshots.count, 1, 2);
    go_to(&wanderer, 9999, false);
    go_to(&straight, 9999, false);
    assert_string_equal(screen_of(&wanderer), screen_of(&straight));
}

RUN_TESTS(cmocka_unit_test(any_route_gives_the_same_picture_and_output),
          cmocka_unit_test(a_pin_gives_what_it_gave_the_first_time),
          cmocka_unit_test(so_does_every_other_question),
          cmocka_unit_test(a_long_run_keeps_snapshots_near_and_far),
          cmocka_unit_test(a_run_too_large_to_copy_replays_from_the_last_snapshot))
