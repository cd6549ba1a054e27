/* Loads, runs and draws a program in a small pool, in one piece and in many. */
#include "tests/fuzz/fuzz.h"
#include "tests/support/trial.h"

static unsigned sizes;

static unsigned next_size(void)
{
    sizes = sizes * 1103515245 + 12345;
    return 1 + (sizes >> 16) % (sizes & 0x100 ? 4 : 300);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct trial trials[2];
    sizes = (unsigned)size;
    for (unsigned i = 0; i < COUNT(trials); i++) {
        struct trial *trial = &trials[i];
        trial_prepare(trial, FUZZED_LANGUAGE, data, size);
        trial->job.memory.size = 4096;
        trial->job.options.max_steps = 1000;
        trial->job.options.upstream = size % 2;
        trial->job.options.pins = size % 5 == 0;
        trial->has_display = size % 10 == 0;
        trial->job.options.stack_size = size % 3 == 0 ? 40 : 8;
        trial->input = "-12\r\nλx\xF0\x9F 99999999999999999999\n\nend";
        trial->next_size = i == 1 ? next_size : NULL;
        trial->draws = i == 1 && size % 4 < 2;
        if (trial_run(trial)->state == STATE_OUT_OF_MEMORY)
            return 0;
    }
    require(trials_agree(&trials[0], &trials[1]));
    return 0;
}
