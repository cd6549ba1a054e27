#include "boards/board.h"
#include "kernel/console/input.h"
#include "kernel/console/output.h"
#include "kernel/launch.h"
#include "kernel/parts.h"
#include "kernel/shell.h"
#include "kernel/store/programs.h"
#include "kernel/version.h"

static _Noreturn void serve(void)
{
    for (;;)
        shell_prompt();
}

/* Nothing here can lock the owner out: Ctrl-C and the link stop it, and a fault skips it. */
static void autorun(void)
{
    const char *name = board_boot_program() ? board_boot_program() : programs_autorun();
    if (*name != '\0') {
        char *const words[] = {(char *)name, NULL};
        console_print(MESSAGE("autorun: %s\n"), name);
        launch_run(words);
    }
}

void kernel_start(void)
{
    store_mount();
    console_print(MESSAGE("\ntapedeck %s on %s; try help\n"), TAPEDECK_VERSION, board_name);
    shell_explain_led();
    lasting_open(&console);
    autorun();
    serve();
}

void kernel_fault(const char *kind, uintptr_t address)
{
    input_reset();
    pins_reset();
    panel_recover();
    /* The fault may have cut a change short. Mounting would empty a store in RAM. */
    if (store_is_lasting())
        store_mount();
    /* Not a MESSAGE, which the 32-bit images would have to keep. */
    unsigned high = (unsigned)((uint64_t)address >> 32);
    if (high != 0)
        console_print("\nfault: %s at 0x%08X%08X\n", kind, high, (unsigned)address);
    else
        console_print(MESSAGE("\nfault: %s at 0x%08X\n"), kind, (unsigned)address);
    serve();
}
