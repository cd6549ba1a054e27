/* Runs the one program at reset, and again at each Ctrl-R after it has ended. */
#include "boards/board.h"
#include "interp/runner.h"
#include "kernel/console/input.h"
#include "kernel/console/output.h"
#include "kernel/console/terminal.h"
#include "kernel/parts.h"
#include "kernel/solo/solo.h"

static void run(void)
{
    struct job job = solo_job;
    struct machine m;
    job.memory = board_pool();
    if (panel_is_wanted(&job))
        panel_run_at_console(&m, &job, terminal_open());
    else
        runner_run(&m, &job, terminal_open());
    console_fresh_line();
    runner_report_result(&console, &job, &m.outcome);
    runner_report_ending(&console, job.name, &m.outcome);
}

static _Noreturn void serve(bool at_once)
{
    for (;; at_once = false) {
        if (at_once || input_byte(INPUT_FOREVER) == CTRL('R')) {
            input_reset();
            run();
        }
    }
}

void kernel_start(void)
{
    /* It shows as nothing, but tells an emulator's terminal that keys can now be sent. */
    board_serial_write('\r');
    serve(true);
}

void kernel_fault(const char *kind, uintptr_t address)
{
    pins_reset();
    panel_recover();
    console_print(MESSAGE("\nfault: %s at 0x%08X\n"), kind, (unsigned)address);
    serve(false);
}
