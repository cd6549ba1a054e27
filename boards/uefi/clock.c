/*
 * The CPU's cycle counter, measured against the firmware's clock. The firmware's own timer events
 * can be 55 ms apart, and are merged while it is busy.
 */
#include "boards/uefi/uefi.h"

enum { TRIALS = 5, TRIAL_MS = 10 };

static uint64_t cycles_per_ms = UINT64_MAX;

void clock_start(void)
{
    /* An interrupt can only make a trial longer. */
    for (unsigned i = 0; i < TRIALS; i++) {
        uint64_t start = cpu_cycles();
        firmware->BootServices->Stall(TRIAL_MS * 1000UL);
        uint64_t rate = (cpu_cycles() - start) / TRIAL_MS + 1;
        if (rate < cycles_per_ms)
            cycles_per_ms = rate;
    }
}

unsigned clock_milliseconds(void)
{
    return (unsigned)(cpu_cycles() / cycles_per_ms);
}

unsigned clock_microseconds(void)
{
    uint64_t cycles = cpu_cycles();
    return (unsigned)(cycles / cycles_per_ms * 1000 +
                      cycles % cycles_per_ms * 1000 / cycles_per_ms);
}

uint32_t board_noise(void)
{
    return (uint32_t)cpu_cycles();
}

struct date board_date(void)
{
    EFI_TIME now;
    if (firmware->RuntimeServices->GetTime(&now, NULL) != EFI_SUCCESS)
        return (struct date){0};
    return (struct date){now.Year, now.Month, now.Day, now.Hour, now.Minute, now.Second};
}
