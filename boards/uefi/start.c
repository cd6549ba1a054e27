/* Start-up, memory, sleep and reset. */
#include "boards/pc/screen.h"
#include "boards/uefi/uefi.h"

enum { LARGEST_POOL = 48 << 20, POLL_MS = 5 };

const char board_name[] = "uefi";

static struct memory pool;

static void find_pool(void)
{
    for (pool.size = LARGEST_POOL; pool.size > 0; pool.size /= 2)
        if ((pool.start = firmware_allocate(pool.size)) != NULL)
            break;
}

__attribute__((used)) void uefi_start(EFI_HANDLE image, EFI_SYSTEM_TABLE *system)
{
    firmware = system;
    /* Or it would reset the PC after five minutes. */
    firmware->BootServices->SetWatchdogTimer(0, 0, 0, NULL);
    clock_start();
    firmware_keys_start();
    disk_start(image);
    terminal_start(graphics_start());
    find_pool();
    cpu_take_faults();
    com1_start();
    kernel_start();
}

static void take_input(void)
{
    firmware_keys_poll();
    interrupts_off();
    serial_interrupt(); /* in case its interrupt does not arrive */
    interrupts_on();
}

/*
 * The firmware may not be asked for keys from an interrupt or a timer. The kernel asks the time
 * whenever it looks for input, so that is when a busy program gets its Ctrl-C and its screen.
 */
unsigned board_milliseconds(void)
{
    static unsigned polled_ms;
    unsigned now = clock_milliseconds();
    if (now - polled_ms >= POLL_MS) {
        polled_ms = now;
        take_input();
        if (screen_claim_if_overdue())
            screen_paint();
    }
    return now;
}

/* The firmware's timer, on which it also polls USB, ends the HLT. */
void board_sleep(void)
{
    screen_paint();
    take_input();
    interrupts_off();
    if (!kernel_input_arrived())
        __asm__ volatile("sti; hlt" ::: "memory");
    interrupts_on();
}

void board_reboot(void)
{
    serial_drain();
    for (;;)
        firmware->RuntimeServices->ResetSystem(EfiResetCold, EFI_SUCCESS, 0, NULL);
}

struct memory board_pool(void)
{
    return pool;
}

const struct file *board_programs(void)
{
    return NULL;
}

const char *board_boot_program(void)
{
    return NULL;
}
