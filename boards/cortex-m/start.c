/* Start-up, and the parts of board.h that are the same on every Cortex-M. */
#include "boards/board.h"
#include "boards/cortex-m/cortex-m.h"

#include <string.h>

#define SCB_AIRCR           0xE000ED0CU
#define AIRCR_RESET_REQUEST 0x05FA0004U /* the key, and SYSRESETREQ */

/* From sections.ld. */
extern uint8_t handler_stack_top[], data_start[], data_end[], data_image[], pool_start[],
    pool_end[];

void cortex_m_reset(void);
_Noreturn void cortex_m_start(void);

/*
 * The other faults are left disabled, so they all arrive as hard faults. Their vectors must be
 * filled even so: the micro:bit v2's drive refuses an image without them, as one for the v1.
 */
__attribute__((section(".vectors.cpu"), used)) static const struct {
    void *stack;
    handler reset, nmi, hard_fault, memory_fault, bus_fault, usage_fault, unused[8], system_tick;
} cpu_vectors = {
    .stack = handler_stack_top,
    .reset = cortex_m_reset,
    .nmi = cortex_m_fault,
    .hard_fault = cortex_m_fault,
    .memory_fault = cortex_m_fault,
    .bus_fault = cortex_m_fault,
    .usage_fault = cortex_m_fault,
    .system_tick = cortex_m_tick,
};

static volatile unsigned milliseconds;

static size_t distance(const uint8_t *from, const uint8_t *to)
{
    return (uintptr_t)to - (uintptr_t)from;
}

__attribute__((used)) void cortex_m_start(void)
{
    memcpy(data_start, data_image, distance(data_start, data_end));
    memset(data_end, 0, distance(data_end, pool_start));
    __asm__ volatile("" ::: "memory");
    chip_start();
    kernel_start();
}

void cortex_m_tick(void)
{
    milliseconds += TICK_MS;
    led_tick();
}

unsigned board_milliseconds(void)
{
    return milliseconds;
}

void board_sleep(void)
{
    /* A masked interrupt still ends WFI, so none can slip in between the test and the sleep. */
    __asm__ volatile("cpsid i" ::: "memory");
    led_note_sleep();
    /* ST's erratum 2.1.3 for the F40x: under a debugger, the next three can be run wrongly. */
    if (!kernel_input_arrived())
        __asm__ volatile("wfi; nop; nop; nop");
    __asm__ volatile("cpsie i" ::: "memory");
}

__attribute__((weak)) void chip_reset(void)
{
    __asm__ volatile("dsb" ::: "memory");
    register_write(SCB_AIRCR, AIRCR_RESET_REQUEST);
    for (;;)
        continue;
}

void board_reboot(void)
{
    chip_drain_serial();
    chip_reset();
}

struct memory board_pool(void)
{
    return (struct memory){pool_start, (unsigned)distance(pool_start, pool_end)};
}

void board_screen_write(uint8_t byte)
{
    (void)byte;
}

const struct file *board_programs(void)
{
    return NULL;
}

const char *board_boot_program(void)
{
    return NULL;
}
