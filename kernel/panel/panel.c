#include "kernel/panel/panel.h"

#include "interp/pins/pins.h"
#include "interp/runner.h"
#include "kernel/console/keys.h"
#include "kernel/panel/picture.h"

#include <string.h>

enum {
    LEAST_PAUSE_US = 15000, /* between two pictures */
    PAUSE_PER_COST = 3,     /* so that a slow line gets fewer */
    MOST_LATE_US = 100000,
};

struct panel {
    struct channel channel; /* what the run sees; first, so that its functions find the rest */
    struct channel *outer;
    const struct panel_terminal *terminal;
    bool is_open, is_waiting;
    bool has_awaited; /* the terminal's answer */
    bool has_begun;   /* to work the hardware, whose timing a wait for that would upset */
    bool wants_keys;  /* it has asked of a pin since it last read a line, or has never read one */
    struct console_size size;
    unsigned awaited_ms;
    struct key_decoder decoder;
    unsigned typed_us, drawn_us, pause_us;
    unsigned late_us; /* what drawing has cost the program, which its next waits give back */
    struct pin_request shortened_wait;
    struct picture picture;
    struct model model;
};

static unsigned now_us(const struct panel *panel)
{
    return panel->terminal->clock_us();
}

static void add_lateness(struct panel *panel, unsigned late_us)
{
    panel->late_us = smaller(panel->late_us + smaller(late_us, MOST_LATE_US), MOST_LATE_US);
}

static void draw_changes(struct panel *panel)
{
    unsigned start_us = now_us(panel);
    channel_choose(panel->outer, false);
    if (!picture_fits(panel->size.columns, panel->size.rows) ||
        !picture_update(&panel->picture, &panel->model))
        return;
    panel->outer->flush(panel->outer);
    panel->drawn_us = now_us(panel);
    unsigned cost_us = smaller(panel->drawn_us - start_us, MOST_LATE_US);
    panel->pause_us = LEAST_PAUSE_US + PAUSE_PER_COST * cost_us;
    if (!panel->is_waiting)
        add_lateness(panel, cost_us);
}

static void leave_screen(struct panel *panel)
{
    sink_text(panel->terminal->screen, PICTURE_FAREWELL);
    panel->is_open = false;
}

static NOINLINE void follow_screen(struct panel *panel, bool is_spoilt)
{
    struct console_size size = panel->terminal->measure_screen();
    is_spoilt |= size.columns != panel->size.columns || size.rows != panel->size.rows;
    panel->size = size;
    if (panel->is_open && size.rows == 0)
        leave_screen(panel);
    if (!is_spoilt || !picture_fits(size.columns, size.rows))
        return;
    channel_choose(panel->outer, false);
    picture_open(&panel->picture, size.columns, size.rows);
    panel->is_open = true;
    panel->pause_us = 0;
}

/* The program's clock stands still meanwhile. */
static NOINLINE void await_screen(struct panel *panel)
{
    if (panel->is_open || panel->has_awaited || !panel->terminal->await_screen)
        return;
    unsigned start_us = now_us(panel);
    panel->terminal->await_screen();
    panel->has_awaited = true;
    panel->awaited_ms = (now_us(panel) - start_us) / 1000;
    follow_screen(panel, false);
}

static void take_keys(struct panel *panel)
{
    unsigned now = now_us(panel);
    for (int byte; (byte = panel->terminal->take_byte(panel->wants_keys)) >= 0;
         panel->typed_us = now) {
        /* A lone Escape must not take the next key with it. */
        if (now - panel->typed_us >= 1000 * keys_patience_ms(&panel->decoder))
            keys_give_up(&panel->decoder);
        int key = keys_decode(&panel->decoder, (uint8_t)byte);
        if (key == CTRL('L'))
            follow_screen(panel, true);
        else
            model_press(&panel->model, key, now);
    }
    model_let_go(&panel->model, now);
}

static void attend(struct panel *panel)
{
    follow_screen(panel, false);
    if (!panel->is_open)
        return;
    /* The link asks for keys only on this stream. */
    channel_choose(panel->outer, false);
    take_keys(panel);
    if (now_us(panel) - panel->drawn_us >= panel->pause_us)
        draw_changes(panel);
}

static NOINLINE void log_request(struct panel *panel, const struct pin_request *request)
{
    if (!panel->is_open || !panel->terminal->log || request->is_implied)
        return;
    unsigned start_us = now_us(panel);
    request_describe(panel->terminal->log, request);
    add_lateness(panel, now_us(panel) - start_us);
}

static int32_t pass_on(struct panel *panel, struct machine *m, const struct pin_request *request)
{
    return panel->outer->pins->perform(panel->outer, m, request);
}

static void wait_less_lateness(struct panel *panel, struct machine *m,
                               const struct pin_request *request)
{
    panel->model.is_unseen = false;
    attend(panel);
    unsigned spare_ms = smaller(request->value, MOST_LATE_US / 1000);
    unsigned spare_us = 1000 * spare_ms + request->microseconds;
    unsigned cut_us = smaller(panel->late_us, spare_us);
    struct pin_request *shorter = &panel->shortened_wait;
    shorter->action = PINS_WAIT;
    shorter->value = request->value - spare_ms + (spare_us - cut_us) / 1000;
    shorter->microseconds = (uint16_t)((spare_us - cut_us) % 1000);
    panel->late_us -= cut_us;
    unsigned due_us = now_us(panel) + 1000 * shorter->value + shorter->microseconds;
    panel->is_waiting = true;
    pass_on(panel, m, shorter);
    panel->is_waiting = false;
    int overdue_us = (int)(now_us(panel) - due_us);
    if (panel->is_open && overdue_us > 0)
        add_lateness(panel, (unsigned)overdue_us);
}

static int32_t perform_on_panel(struct channel *channel, struct machine *m,
                                const struct pin_request *request)
{
    struct panel *panel = (struct panel *)channel;
    if (request_works_everywhere(request)) {
        uint32_t answer = (uint32_t)pass_on(panel, m, request);
        return (int32_t)(request->action == PINS_TIME ? answer - panel->awaited_ms : answer);
    }
    panel->has_begun = true;
    panel->wants_keys |= request_kinds[request->action].answer_bits > 0;
    bool is_real = !panel->outer->pins->lacks(panel->outer, request);
    if (!is_real)
        log_request(panel, request);
    if (request->action == PINS_WAIT) {
        wait_less_lateness(panel, m, request);
        return 0;
    }
    int32_t answer = is_real ? pass_on(panel, m, request) : 0;
    return model_follow(&panel->model, request, is_real ? &answer : NULL);
}

static const char *lacks_until_open(struct channel *channel, const struct pin_request *request)
{
    struct panel *panel = (struct panel *)channel;
    const char *lack = panel->outer->pins->lacks(panel->outer, request);
    if (lack)
        await_screen(panel);
    return panel->is_open ? NULL : lack;
}

static void close_panel(struct channel *channel)
{
    struct panel *panel = (struct panel *)channel;
    if (panel->outer->pins->release)
        panel->outer->pins->release(panel->outer);
    if (!panel->is_open)
        return;
    /* These were meant for the gadget, and not for the next prompt. */
    while (panel->terminal->take_byte(panel->wants_keys) >= 0)
        continue;
    model_go_dark(&panel->model);
    draw_changes(panel);
    leave_screen(panel);
}

static void put_below_panel(struct sink *sink, uint8_t byte)
{
    struct panel *panel = (struct panel *)sink;
    if (!panel->has_begun)
        await_screen(panel);
    sink_byte(channel_choose(panel->outer, panel->channel.to_stderr), byte);
}

static void flush_below_panel(struct channel *channel)
{
    struct channel *outer = ((struct panel *)channel)->outer;
    outer->flush(outer);
}

static int read_below_panel(struct channel *channel, const uint8_t **bytes)
{
    struct panel *panel = (struct panel *)channel;
    await_screen(panel);
    panel->wants_keys = panel->model.is_unseen = false;
    attend(panel);
    if (panel->is_open)
        draw_changes(panel);
    return panel->outer->read(panel->outer, bytes);
}

static bool attend_unless_stopped(struct channel *channel, unsigned wait_ms)
{
    struct panel *panel = (struct panel *)channel;
    bool is_stopped = panel->outer->stop_requested(panel->outer, wait_ms);
    if (is_stopped)
        panel->model.is_unseen = false;
    else
        attend(panel);
    return is_stopped;
}

void panel_run(struct machine *m, struct job *job, struct channel *channel,
               const struct panel_terminal *terminal)
{
    static const struct pin_device device = {
        .lacks = lacks_until_open,
        .perform = perform_on_panel,
        .release = close_panel,
    };
    const struct memory whole = job->memory;
    struct panel *panel = memory_take_zeroed(&job->memory, sizeof *panel);
    if (panel) {
        panel->channel.out.overflow = put_below_panel;
        panel->channel.flush = flush_below_panel;
        panel->channel.read = read_below_panel;
        panel->channel.stop_requested = attend_unless_stopped;
        panel->channel.pins = &device;
        panel->outer = channel;
        panel->terminal = terminal;
        panel->picture.screen = terminal->screen;
        panel->wants_keys = true;
        model_start(&panel->model);
        attend(panel);
        panel->late_us = 0;
    }
    runner_run(m, job, panel ? &panel->channel : channel);
    job->memory = whole;
}
