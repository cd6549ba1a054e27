/*
 * The LED tells an owner whose terminal is silent whether the firmware is to blame: a short flash
 * each second while it waits, lit while it works, and fast blinking once it has had a fault.
 */
#include "boards/board.h"
#include "boards/cortex-m/cortex-m.h"
#include "interp/language.h"

enum { PERIOD = 1000 / TICK_MS, FLASH = 100 / TICK_MS, BLINK = 80 / TICK_MS };

static volatile struct {
    uint8_t phase;
    bool slept; /* since the last tick */
    bool faulted, lent;
} led;

/* For a chip that has no LED. */
__attribute__((weak)) void chip_set_led(bool lit)
{
    (void)lit;
}

void led_note_sleep(void)
{
    led.slept = true;
}

void led_note_fault(void)
{
    led.faulted = true;
}

void board_lend_led(bool lent)
{
    led.lent = lent;
}

void led_tick(void)
{
    if (WITH_PINS && led.lent)
        return;
    uint8_t phase = led.phase = (uint8_t)(led.phase + 1 < PERIOD ? led.phase + 1 : 0);
    bool waiting_pattern = led.faulted ? phase / BLINK % 2 == 0 : phase < FLASH;
    chip_set_led(!led.slept || waiting_pattern);
    led.slept = false;
}
