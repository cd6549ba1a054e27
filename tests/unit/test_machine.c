/* What must hold of any run: it can be cut up, starved of memory, or interrupted. */
#include "interp/shebang.h"
#include "tests/support/checked_pool.h"
#include "tests/support/grammars.h"
#include "tests/support/trial.h"

#include <glob.h>

static struct trial whole, other;

static unsigned random_size(void)
{
    return 1 + random_below(random_below(2) ? 3 : 400);
}

TEST(random_budgets_equal_one_long_run)
{
    for (unsigned round = 0; round < 6000; round++) {
        char source[512];
        unsigned grammar = round % COUNT(grammars);
        size_t size = random_program(source, grammar);
        struct trial *both[] = {&whole, &other};
        for (unsigned i = 0; i < COUNT(both); i++) {
            trial_prepare(both[i], grammars[grammar].language, source, size);
            both[i]->job.options.max_steps = 1500;
            both[i]->job.memory.size = 16000;
            both[i]->input = "12\nλx\r\n\xF0\x9F rest";
            both[i]->next_size = i == 1 ? random_size : NULL;
            trial_run(both[i]);
        }
        /* A folded instruction needs less memory than its steps do one by one. */
        bool starved = whole.m.outcome.state == STATE_OUT_OF_MEMORY ||
                       other.m.outcome.state == STATE_OUT_OF_MEMORY;
        if (!starved && !trials_agree(&whole, &other))
            fail_msg("the runs differ:\n%s", source);
    }
}

static void run_example(struct trial *trial, const char *path, const char *source, size_t size)
{
    trial_prepare(trial, language_extension(path), source, size);
    assert_true(shebang_apply(&trial->job, &(struct sink){0}));
    trial->input = trial->job.options.pins ? "0\n1\n" : "Ada\n";
    /* Those never end. */
    if (trial->job.options.pins)
        trial->job.options.max_steps = 1000;
    trial_run(trial);
}

static void fail_each_allocation(const char *path, const char *source, size_t size)
{
    checked_pool.fail_count = 0;
    run_example(&whole, path, source, size);
    unsigned requests = checked_pool.requests;
    for (unsigned failure = 0; failure < 2 * requests; failure++) {
        checked_pool.fail_from = 1 + failure / 2;
        checked_pool.fail_count = failure % 2 ? 1 : UINT32_MAX / 2;
        run_example(&other, path, source, size);
        if (other.m.outcome.state == STATE_OUT_OF_MEMORY) {
            assert_true(other.m.outcome.at.line > 0 && other.m.outcome.at.column > 0);
            assert_int_equal(strncmp(other.streams[0], whole.streams[0], other.lengths[0]), 0);
        } else {
            assert_true(trials_agree(&whole, &other));
        }
    }
    /* The pool is whole again: the same run takes the same memory. */
    checked_pool.fail_count = 0;
    run_example(&other, path, source, size);
    assert_true(trials_agree(&whole, &other));
    assert_int_equal(other.m.outcome.peak_memory, whole.m.outcome.peak_memory);
}

TEST(any_allocation_in_any_example_may_fail)
{
    glob_t examples;
    assert_int_equal(glob("programs/*", 0, NULL, &examples), 0);
    for (size_t i = 0; i < examples.gl_pathc; i++) {
        static char source[TRIAL_POOL];
        const char *path = examples.gl_pathv[i];
        if (!language_named(language_extension(path)))
            continue;
        FILE *file = fopen(path, "rb");
        assert_non_null(file);
        size_t size = fread(source, 1, sizeof source, file);
        fclose(file);
        fail_each_allocation(path, source, size);
    }
    globfree(&examples);
}

TEST(a_program_with_bounded_data_leaks_nothing)
{
    static const char *const programs[][2] = {

        {"3c", ">:123456789012345678901:|id*d+d-&*.,/>:70:|i:a*d+d+a/:0J"},
        {"stape", "C*X#O:V[99999999999999999999]:[a[b]]:[7][99999999999999999999]"},
        {"8track", "\"some text\">1.]8."},
        {"tapes", "[>v]#\n#"},
    };
    for (unsigned i = 0; i < COUNT(programs); i++) {
        unsigned peaks[2];
        for (unsigned longer = 0; longer < 2; longer++) {
            trial_prepare(&whole, programs[i][0], programs[i][1], strlen(programs[i][1]));
            whole.job.options.max_steps = longer ? 50000 : 5000;
            assert_int_equal(trial_run(&whole)->state, STATE_STEP_LIMIT);
            peaks[longer] = whole.m.outcome.peak_memory;
        }
        assert_int_equal(peaks[0], peaks[1]);
    }
}

TEST(one_long_step_can_be_interrupted)
{
    static const char source[] = ">:3000:|i:9*id*q";
    trial_prepare(&whole, "3c", source, strlen(source));
    whole.polls_to_stop = 2;
    const struct outcome *outcome = trial_run(&whole);
    assert_int_equal(outcome->state, STATE_INTERRUPTED);
    assert_int_equal(outcome->at.column, 15);
}

RUN_TESTS(cmocka_unit_test(random_budgets_equal_one_long_run),
          cmocka_unit_test(any_allocation_in_any_example_may_fail),
          cmocka_unit_test(a_program_with_bounded_data_leaks_nothing),
          cmocka_unit_test(one_long_step_can_be_interrupted))
