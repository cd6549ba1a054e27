#include "kernel/debugger/snapshots.h"

#include "interp/runner.h"
#include "kernel/debugger/replay.h"

#include <string.h>

enum {
    LEAST_INTERVAL_MS = 3,
    BYTES_A_MS = 192 << 10, /* of interval, which keeps the copying to a few per cent of the time */
    LARGEST_SHARE = 8,      /* of the memory, for one snapshot */
};

/* Each stretch goes back to where it came from, so the pointers within it stay right. */
struct snapshot {
    uint64_t step;
    size_t size;
    uint8_t stretches[]; /* each is its struct memory, and then its bytes */
};

static void list_state(struct replay *replay, void (*take)(void *context, struct memory stretch),
                       void *context)
{
    unsigned output = smaller(replay->so_far.output, replay->recent.size);
    take(context, (struct memory){(uint8_t *)replay->m, sizeof *replay->m});
    take(context, (struct memory){(uint8_t *)&replay->so_far, sizeof replay->so_far});
    take(context, (struct memory){replay->recent.start, output});
    if (replay->snapshots->host_state.size > 0)
        take(context, replay->snapshots->host_state);
    pool_list_contents(&replay->m->pool, replay->job->memory, take, context);
}

static void measure_stretch(void *size, struct memory stretch)
{
    *(size_t *)size += sizeof stretch + stretch.size;
}

static void copy_stretch(void *context, struct memory stretch)
{
    struct snapshot *snapshot = context;
    memcpy(snapshot->stretches + snapshot->size, &stretch, sizeof stretch);
    memcpy(snapshot->stretches + snapshot->size + sizeof stretch, stretch.start, stretch.size);
    measure_stretch(&snapshot->size, stretch);
}

static unsigned count_before(const struct snapshots *snapshots, uint64_t step)
{
    unsigned count = snapshots->count;
    while (count > 0 && snapshots->kept[count - 1]->step >= step)
        count--;
    return count;
}

static void drop(struct snapshots *snapshots, unsigned index)
{
    pool_free(&snapshots->pool, snapshots->kept[index]);
    for (snapshots->count--; index < snapshots->count; index++)
        snapshots->kept[index] = snapshots->kept[index + 1];
}

/*
 * Finds the one that would be least missed: large, far from here, and close to its neighbours. So
 * the gaps grow with the distance, and a move costs in proportion to its length.
 */
static uint64_t find_most_wasteful(const struct snapshots *snapshots, uint64_t here,
                                   unsigned *index)
{
    enum { FRACTION_BITS = 4 };
    struct snapshot *const *kept = snapshots->kept;
    uint64_t highest = 0;
    *index = 0;
    for (unsigned i = 0; i + 1 < snapshots->count; i++) {
        uint64_t distance = kept[i]->step > here ? kept[i]->step - here : here - kept[i]->step;
        uint64_t gap = kept[i + 1]->step - (i > 0 ? kept[i - 1]->step : 0);
        uint64_t waste = (distance << FRACTION_BITS) / gap * kept[i]->size >> FRACTION_BITS;
        if (waste > highest) {
            highest = waste;
            *index = i;
        }
    }
    return highest;
}

/* Memory costs the most when it is first touched, so some is won back before any is short. */
static struct snapshot *make_room(struct snapshots *snapshots, uint64_t here, size_t size)
{
    enum { MOST_WASTE = 2 << 20 };
    for (unsigned index = 0;; drop(snapshots, index)) {
        bool is_crowded = find_most_wasteful(snapshots, here, &index) > MOST_WASTE ||
                          snapshots->count == MOST_SNAPSHOTS;
        struct snapshot *snapshot = is_crowded ? NULL : pool_alloc(&snapshots->pool, size);
        if (snapshot)
            return snapshot;
    }
}

static void take_snapshot(struct replay *replay)
{
    struct snapshots *snapshots = replay->snapshots;
    uint64_t step = replay->m->outcome.steps;
    unsigned index = count_before(snapshots, step);
    if (index < snapshots->count && snapshots->kept[index]->step == step)
        return;
    size_t largest = snapshots->pool.size / LARGEST_SHARE;
    size_t size = sizeof(struct snapshot);
    if (replay->m->pool.used < largest)
        list_state(replay, measure_stretch, &size);
    snapshots->is_outgrown = replay->m->pool.used >= largest || size > largest;
    if (snapshots->is_outgrown)
        return;

    struct snapshot *snapshot = make_room(snapshots, step, size);
    *snapshot = (struct snapshot){.step = step};
    list_state(replay, copy_stretch, snapshot);
    index = count_before(snapshots, step);
    for (unsigned i = snapshots->count++; i > index; i--)
        snapshots->kept[i] = snapshots->kept[i - 1];
    snapshots->kept[index] = snapshot;
}

void snapshots_forget(struct snapshots *snapshots, uint64_t step)
{
    for (unsigned count = count_before(snapshots, step); snapshots->count > count;)
        drop(snapshots, snapshots->count - 1);
    if (snapshots->count == 0)
        pool_init(&snapshots->pool, snapshots->memory);
}

/* What steps cost here is not known yet. */
static void note_arrival(struct snapshots *snapshots)
{
    snapshots->is_outgrown = false;
    snapshots->unsaved_ms = 0;
    snapshots->slice = 1;
}

void snapshots_note_start(struct snapshots *snapshots)
{
    if (snapshots->host_state.size > 0)
        memset(snapshots->host_state.start, 0, snapshots->host_state.size);
    note_arrival(snapshots);
}

bool snapshots_restore(struct snapshots *snapshots, uint64_t first, uint64_t last)
{
    unsigned count = count_before(snapshots, last + 1);
    if (count == 0 || snapshots->kept[count - 1]->step < first)
        return false;
    const struct snapshot *snapshot = snapshots->kept[count - 1];
    struct memory stretch;
    for (size_t done = 0; done < snapshot->size; measure_stretch(&done, stretch)) {
        memcpy(&stretch, snapshot->stretches + done, sizeof stretch);
        memcpy(stretch.start, snapshot->stretches + done + sizeof stretch, stretch.size);
    }
    note_arrival(snapshots);
    return true;
}

unsigned snapshots_begin_slice(struct snapshots *snapshots)
{
    snapshots->slice_ms = snapshots->clock_ms();
    return snapshots->slice;
}

void snapshots_end_slice(struct replay *replay, bool took_all)
{
    struct snapshots *snapshots = replay->snapshots;
    uint64_t elapsed_ms = snapshots->clock_ms() - snapshots->slice_ms;
    if (elapsed_ms > 1)
        snapshots->slice = (unsigned)(snapshots->slice / elapsed_ms) + 1;
    else if (elapsed_ms == 0 && took_all)
        snapshots->slice = smaller(2 * snapshots->slice, RUNNER_SLICE);

    const struct machine *m = replay->m;
    unsigned size = m->pool.used + smaller(replay->so_far.output, replay->recent.size);
    snapshots->unsaved_ms += elapsed_ms;
    bool is_due =
        snapshots->unsaved_ms >= LEAST_INTERVAL_MS && snapshots->unsaved_ms >= size / BYTES_A_MS;
    if (is_due && m->outcome.state == STATE_RUNNING) {
        take_snapshot(replay);
        snapshots->unsaved_ms = 0;
    }
}
