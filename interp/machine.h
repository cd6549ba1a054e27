/* A resumable run of one program, in any language. It holds all the state: there are no globals. */
#pragma once

#include "interp/channel.h"
#include "interp/escape.h"
#include "interp/options.h"
#include "interp/pool.h"
#include "interp/unicode.h"

struct caption;

/* Everything that a run starts from. It and the text must outlast the machine. */
struct job {
    struct options options;
    const char *name;
    const uint8_t *text;
    unsigned size;
    struct memory memory; /* belongs to the machine until the run is over */
};

/* How a run stands. The link sends this as it is, so the layout is part of the protocol. */
struct outcome {
    uint64_t steps;
    int64_t result;
    unsigned peak_memory;
    struct position at;
    uint8_t state; /* enum state */
    char message[83];
};

struct machine {
    /* The language's own state comes first, so that one register serves to reach both. */
    _Alignas(8) unsigned char vm[22 * sizeof(void *)];
    unsigned budget; /* steps left in this call of machine_run */
    unsigned work;   /* done since the channel was last asked about Ctrl-C */
    struct channel *channel;
    const struct job *job;
    const uint8_t *input;
    unsigned input_left;
    bool input_ended;
    bool mid_step; /* a step was abandoned: the machine can be located, but not run or drawn */
    bool meant_upstream : 1; /* the program did something that makes sense only with --upstream */
    bool is_filtered : 1;    /* `channel` is that of a struct filter */
    struct utf8_stream decoder;
    struct source source; /* at the start of the text */
    struct pool pool;
    struct outcome outcome;
    escape_point escape;
};

/* For whoever runs a machine. There is nothing to close: the job's memory is simply reused. */

enum state machine_load(struct machine *m, const struct job *job, struct channel *channel);
/* Runs at most `budget` steps, up to 2^31 - 1. Call it again until the state is final. */
enum state machine_run(struct machine *m, unsigned budget);
/* Answers STATE_NEEDS_INPUT. The bytes must last until the next one; none means end of input. */
void machine_give_input(struct machine *m, const uint8_t *bytes, unsigned count);
/* Ends the run between two steps, as Ctrl-C does. */
enum state machine_interrupt(struct machine *m);
/* As the language's locate, but counts the lines of the file. */
bool machine_locate(const struct machine *m, unsigned index, struct position *at);
void machine_draw(struct machine *m, struct view *view);
/* As the tutor's word_step. Returns false if that failed, with why in the outcome's message. */
bool machine_word_step(struct machine *m, struct caption *caption);

static inline bool state_is_final(enum state state)
{
    return state >= STATE_ENDED;
}

/* For what stands between a machine and its channel, to take the output and add to the input. */

struct filter {
    struct channel channel;
    /* Takes the place of machine_read. */
    int32_t (*give_input)(struct machine *m);
    /* Called as machine_run returns. It may fail the run, or withdraw a STATE_NEEDS_INPUT. */
    void (*settle)(struct machine *m);
};

INLINE void machine_insert_filter(struct machine *m, struct filter *filter)
{
    m->channel = &filter->channel;
    m->is_filtered = true;
}

/* Returns when the action does, or when it stops the run as a step may. */
void machine_attempt(struct machine *m, void (*action)(struct machine *, void *), void *argument);
int32_t machine_read_unfiltered(struct machine *m);
/* Gives the step back, to be taken again. */
_Noreturn void machine_stop_for_input(struct machine *m);

/* For the languages. Whatever stops a run leaves the step at once, for machine_load or _run. */

/* The language's state, which starts zeroed. Its type must pass VM_FITS. */
INLINE void *machine_vm(const struct machine *m)
{
    return (void *)m->vm;
}

#define VM_FITS(type) _Static_assert(sizeof(type) <= sizeof((struct machine *)0)->vm, "enlarge vm")

enum { INPUT_END = -1 };

_Noreturn void machine_end(struct machine *m);

/* An invalid program while loading, and a run-time error afterwards. */
_Noreturn PRINTF(2) void machine_fail(struct machine *m, const char *format, ...);
#define machine_fail(m, format, ...) machine_fail(m, FORMAT(format), ##__VA_ARGS__)
_Noreturn void machine_out_of_memory(struct machine *m);
void *machine_alloc(struct machine *m, size_t size);
void *machine_resize(struct machine *m, void *data, size_t size);
void machine_free(struct machine *m, void *data);
/*
 * Returns a code point or INPUT_END. If neither has come, the step is given back and the run stops
 * for input, so the language must be ready to take the same step up again.
 */
int32_t machine_read(struct machine *m);
/* Sleeps, unless Ctrl-C comes, which ends the run. */
void machine_wait(struct machine *m, unsigned wait_ms);
/* A step whose cost has no bound reports it here, roughly in bytes, so that Ctrl-C is seen. */
void machine_work(struct machine *m, unsigned amount);
