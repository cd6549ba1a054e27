/*
 * Only events need the order of ticks and ages. After each, a thread runs ahead on its own to just
 * before its next, and the clock jumps to the first tick at which a thread is due. No thread runs
 * past the budget, so all are in step again when it is spent.
 */
#include "interp/8lang/8lang.h"

/* Bounds the effort wasted on other threads when one ends the run. */
enum { FURTHEST_AHEAD = 1 << 14 };

static struct thread *thread_in_turn(const struct lang8 *vm)
{
    return (struct thread *)vm->threads.data + vm->turn;
}

static void split(struct machine *m)
{
    struct lang8 *vm = machine_vm(m);
    struct thread *child = buffer_extend(m, &vm->threads, sizeof *child);
    struct thread *parent = thread_in_turn(vm);
    parent->heading.direction = direction_is_vertical(parent->heading.direction) ? LEFT : DOWN;
    *child = *parent;
    child->heading.direction = direction_turn(parent->heading.direction, TURN_BACK);
    vm->thread_count++;
    vm->soonest = 1;
}

/* Moves the thread on to its next cell if that is an event. */
static void run_event(struct machine *m, struct thread *thread)
{
    struct lang8 *vm = machine_vm(m);
    struct heading next = thread->heading;
    unsigned cell = lang8_move(vm, &next);
    if (cell < EVENT)
        return;
    cell -= EVENT;
    if (MAY_HAVE(",") && cell == ',') {
        int32_t c = machine_read(m);
        thread->value = c == INPUT_END ? 0 : c;
    }
    thread->due++;
    if (cell == CELL_OUTSIDE) {
        if (!vm->ended) {
            m->outcome.result = thread->value;
            if (WITH_FILTER)
                vm->leaver = vm->turn;
        }
        vm->ended = true;
        return;
    }

    thread->heading = next;
    if (cell == '.') {
        if (thread->value >> 32 != 0 || !unicode_is_scalar((uint32_t)thread->value))
            machine_fail(m, MESSAGE("%lld is not a Unicode character"), (long long)thread->value);
        sink_char(&m->channel->out, (uint32_t)thread->value);
    } else if (MAY_HAVE("T") && cell == 'T') {
        machine_fail(m, MESSAGE("'T' is reserved"));
    } else if (MAY_HAVE("<>^v") && cell != ',') {
        split(m);
    }
}

/* Runs what is left of the tick after vm->now. */
static void run_tick(struct machine *m)
{
    struct lang8 *vm = machine_vm(m);
    unsigned tick = vm->now + 1;
    unsigned horizon = tick + 1 + smaller(m->budget, FURTHEST_AHEAD);
    struct thread *thread = thread_in_turn(vm);
    for (unsigned turn = vm->turn; turn < vm->movers; turn++, thread++) {
        if (thread->due == tick) {
            vm->turn = turn;
            run_event(m, thread);
            thread = thread_in_turn(vm);
            lang8_coast(vm, thread, (vm->ended ? tick + 1 : horizon) - thread->due);
            machine_work(m, (thread->due - tick) / 8);
        }
        vm->soonest = smaller(vm->soonest, thread->due - tick);
    }
    machine_work(m, vm->movers);
}

void lang8_run(struct machine *m)
{
    struct lang8 *vm = machine_vm(m);
    for (;;) {
        unsigned idle = smaller(vm->idle, m->budget);
        vm->idle -= idle;
        vm->now += idle;
        m->budget -= idle;
        if (m->budget == 0)
            return;

        m->budget--;
        if (vm->movers == 0) {
            vm->movers = vm->thread_count;
            vm->soonest = UINT32_MAX;
        }
        run_tick(m);
        vm->now++;
        vm->idle = vm->soonest - 1;
        vm->turn = vm->movers = 0;
        if (vm->ended)
            machine_end(m);
    }
}
