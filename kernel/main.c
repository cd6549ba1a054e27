#include "boards/board.h"
#include "kernel/console.h"
#include "kernel/input.h"
#include "kernel/programs.h"
#include "kernel/shell.h"
#include "kernel/version.h"

static _Noreturn void serve(void)
{
    for (;;)
        shell_prompt();
}

void kernel_start(void)
{
    store_mount();
    console_print(PACKED("\ntapedeck %s on %s; try help\n"), TAPEDECK_VERSION, board_name);

    /* Nothing here can lock the owner out: Ctrl-C and the link stop it, and a fault skips it. */
    const char *name = board_boot_program() ? board_boot_program() : programs_autorun();
    if (*name != '\0') {
        console_print(PACKED("autorun: %s\n"), name);
        shell_run(name);
    }
    serve();
}

void kernel_fault(const char *kind, uintptr_t address)
{
    input_reset();
    if (store_is_lasting)
        store_mount();
    console_print(PACKED("\nfault: "));
    console_print(kind);
    console_print(PACKED(" at 0x%08X\n"), (unsigned)address);
    serve();
}
