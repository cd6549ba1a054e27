#include "boards/cortex-m/cortex-m.h"

/* It counts down, at a whole number of megahertz. */
unsigned chip_microseconds_since_tick(void)
{
    uint32_t top = register_read(SYST_RVR);
    return (top - register_read(SYST_CVR)) / ((top + 1) / (TICK_MS * 1000));
}
