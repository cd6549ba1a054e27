/* Time comes from the PIT, or from the real-time clock while the PIT is silent. */
#include "boards/pc/pc.h"

enum { PIT_COUNTER = 0x40, PIT_MODE = 0x43, PIT_RATE_GENERATOR = 0x34, PIT_HZ = 1193182 };
enum { RTC_INDEX = 0x70, RTC_DATA = 0x71, RTC_RATE = 0x0A, RTC_CONTROL = 0x0B, RTC_FLAGS = 0x0C };
enum { RATE_BITS = 0x0F, RATE_128_HZ = 9, RATE_DEFAULT = 6, INTERRUPTS = 0x70, PERIODIC = 0x40 };
enum { PIT_TICK_MS = 10, RTC_HZ = 128, RTC_TICKS_OF_PATIENCE = 4 };

static volatile unsigned milliseconds;
static unsigned ticks_without_pit, thousandths;
static volatile uint32_t cycles_at_tick, cycles_per_tick;

static uint8_t rtc_read(uint8_t index)
{
    port_write_slowly(RTC_INDEX, index);
    return port_read(RTC_DATA);
}

static void rtc_change(uint8_t index, unsigned mask, unsigned bits)
{
    uint8_t value = (uint8_t)((rtc_read(index) & ~mask) | bits);
    port_write_slowly(RTC_INDEX, index);
    port_write_slowly(RTC_DATA, value);
}

void clock_start(void)
{
    enum { DIVISOR = (PIT_HZ * PIT_TICK_MS + 500) / 1000 };
    port_write_slowly(PIT_MODE, PIT_RATE_GENERATOR);
    port_write_slowly(PIT_COUNTER, DIVISOR & 0xFF);
    port_write_slowly(PIT_COUNTER, DIVISOR >> 8);
    rtc_change(RTC_RATE, RATE_BITS, RATE_128_HZ);
    rtc_change(RTC_CONTROL, INTERRUPTS, PERIODIC);
    rtc_read(RTC_FLAGS);
}

/* The real-time clock has a battery, so the next system would find it as we left it. */
void clock_stop(void)
{
    rtc_change(RTC_CONTROL, INTERRUPTS, 0);
    rtc_change(RTC_RATE, RATE_BITS, RATE_DEFAULT);
}

void clock_pit_interrupt(void)
{
    /* An average, since an emulator's ticks come unevenly. */
    uint32_t now = (uint32_t)cpu_cycles();
    if (WITH_PINS && cycles_at_tick != 0)
        cycles_per_tick = cycles_per_tick == 0
                              ? now - cycles_at_tick
                              : cycles_per_tick / 8 * 7 + (now - cycles_at_tick) / 8;
    cycles_at_tick = now;
    ticks_without_pit = 0;
    milliseconds += PIT_TICK_MS;
}

static void count_rtc_tick(void)
{
    thousandths += 1000;
    milliseconds += thousandths / RTC_HZ;
    thousandths %= RTC_HZ;
}

void clock_rtc_interrupt(void)
{
    rtc_read(RTC_FLAGS); /* or it would never interrupt again */
    if (ticks_without_pit < RTC_TICKS_OF_PATIENCE)
        ticks_without_pit++;
    else
        count_rtc_tick();
}

void clock_poll(void)
{
    /* With no real-time clock either, all that is left is to guess the CPU's speed: 2 GHz. */
    enum { NO_RTC = 0xFF, CYCLES_SHIFT = 21 };
    static unsigned last_guess;
    uint8_t flags = rtc_read(RTC_FLAGS);
    if (flags == NO_RTC) {
        unsigned guess = (unsigned)(cpu_cycles() >> CYCLES_SHIFT);
        milliseconds += smaller(guess - last_guess, PIT_TICK_MS);
        last_guess = guess;
    } else if (flags & PERIODIC) {
        count_rtc_tick();
    }
}

unsigned clock_milliseconds(void)
{
    return milliseconds;
}

/* The CPU's cycles tell the time since the PIT's last tick. With no PIT, there are only ticks. */
unsigned clock_microseconds(void)
{
    enum { TICK_US = 1000 * PIT_TICK_MS };
    for (;;) {
        unsigned at_tick_ms = milliseconds;
        uint32_t cycles_per_us = cycles_per_tick / TICK_US;
        uint32_t cycles = (uint32_t)cpu_cycles() - cycles_at_tick;
        bool can_tell = cycles_per_us > 0 && ticks_without_pit < RTC_TICKS_OF_PATIENCE;
        if (at_tick_ms == milliseconds)
            return 1000 * at_tick_ms +
                   (can_tell ? smaller(cycles / cycles_per_us, TICK_US - 1) : 0);
    }
}
