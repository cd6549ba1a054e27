/*
 * Tones and PWM, with no interrupts: a timer's events go through the PPI to a GPIOTE channel, which
 * toggles a pin. The first channels are for PWM and share a timer. Each later one is for a tone,
 * and has its own.
 */
#include "boards/nrf/gadgets.h"

#define GPIOTE_OUT(channel)    (GPIOTE + (channel)*4U) /* task */
#define GPIOTE_CONFIG(channel) (GPIOTE + 0x510U + (channel)*4U)

#define GPIOTE_UNUSED       0U
#define GPIOTE_TOGGLES(pin) (3U | (pin) << 8 | 3U << 16) /* and starts low */

/* The PPI calls its links channels too. Each of ours has two. */
#define PPI_CHENSET   0x4001F504U
#define PPI_CHENCLR   0x4001F508U
#define PPI_EEP(link) (0x4001F510U + (link)*8U) /* the address of an event */
#define PPI_TEP(link) (0x4001F514U + (link)*8U) /* and of the task that it starts */

/* Nordic's anomaly 73: unless this is 1, events may not reach the GPIOTE while the CPU sleeps. */
#define TIMER_ANOMALY_73(timer) ((timer) + 0xC0CU)

#define TIMER_CLEARS_AT(n) (1U << (n))
#define TIMER_STOPS_AT(n)  (0x100U << (n))
#define TIMER_32_BITS      3U

#define PWM_TIMER TIMER2
enum { PWM_COUNT = 3, CC_PERIOD = 3, PWM_PERIOD_US = 1000 };
enum { CC_HALF_PERIOD = 0, CC_NOW = 1, TONE_CLOCK_HZ = 16000000 };
enum { NO_CHANNEL = 0xFF };

#define CHANNEL_COUNT (PWM_COUNT + (unsigned)nrf_waves.tone_count)

/* The GPIOTE itself is the record of which pin has which channel. */
static unsigned find(uint32_t config, unsigned first, unsigned end)
{
    for (unsigned channel = first; channel < end; channel++)
        if (register_read(GPIOTE_CONFIG(channel)) == config)
            return channel;
    return NO_CHANNEL;
}

static bool pwm_is_running(void)
{
    uint32_t configs = GPIOTE_UNUSED;
    for (unsigned channel = 0; channel < PWM_COUNT; channel++)
        configs |= register_read(GPIOTE_CONFIG(channel));
    return configs != GPIOTE_UNUSED;
}

static uint32_t tone_timer(unsigned channel)
{
    return nrf_waves.tone_timers[channel - PWM_COUNT];
}

static void start_timer(uint32_t timer, unsigned last_cc)
{
    if (nrf_waves.has_anomaly_73)
        register_write(TIMER_ANOMALY_73(timer), 1);
    register_write(TIMER_SHORTS(timer), TIMER_CLEARS_AT(last_cc));
    register_write(TIMER_START(timer), 1);
}

static void stop_timer(uint32_t timer)
{
    register_write(TIMER_STOP(timer), 1);
    register_write(TIMER_CLEAR(timer), 1);
    if (nrf_waves.has_anomaly_73)
        register_write(TIMER_ANOMALY_73(timer), 0);
}

void board_end_wave(unsigned pin)
{
    unsigned channel = find(GPIOTE_TOGGLES(pin), 0, CHANNEL_COUNT);
    if (channel == NO_CHANNEL)
        return;
    register_write(PPI_CHENCLR, 3U << 2 * channel);
    register_write(GPIOTE_CONFIG(channel), GPIOTE_UNUSED);
    if (channel >= PWM_COUNT)
        stop_timer(tone_timer(channel));
    else if (!pwm_is_running())
        stop_timer(PWM_TIMER);
}

/* Gives the pin a free channel in that range, in place of any other. Or returns NO_CHANNEL. */
static unsigned claim(unsigned pin, unsigned first, unsigned end)
{
    unsigned channel = find(GPIOTE_UNUSED, first, end);
    if (channel == NO_CHANNEL)
        return NO_CHANNEL;
    board_end_wave(pin);
    board_set_pin(pin, PIN_LOW);
    if (pin == nrf_waves.loud_pin)
        register_write(GPIO_PIN_CNF(pin), PIN_OUTPUT | PIN_HIGH_DRIVE);
    register_write(GPIOTE_CONFIG(channel), GPIOTE_TOGGLES(pin));
    return channel;
}

static void toggle_at(uint32_t event, unsigned link)
{
    register_write(PPI_EEP(link), event);
    register_write(PPI_TEP(link), GPIOTE_OUT(link / 2));
    register_write(PPI_CHENSET, 1U << link);
}

static void start_tone(unsigned channel, uint32_t half_period)
{
    uint32_t timer = tone_timer(channel);
    register_write(TIMER_BITMODE(timer), TIMER_32_BITS);
    register_write(TIMER_PRESCALER(timer), 0);
    register_write(TIMER_CC(timer, CC_HALF_PERIOD), half_period);
    toggle_at(TIMER_COMPARE(timer, CC_HALF_PERIOD), 2 * channel);
    start_timer(timer, CC_HALF_PERIOD);
}

static void change_tone(unsigned channel, uint32_t half_period)
{
    uint32_t timer = tone_timer(channel);
    if (register_read(TIMER_CC(timer, CC_HALF_PERIOD)) == half_period)
        return;
    register_write(TIMER_CC(timer, CC_HALF_PERIOD), half_period);
    /* A count that is already past its new end would run on for minutes. */
    register_write(TIMER_CAPTURE(timer, CC_NOW), 1);
    if (register_read(TIMER_CC(timer, CC_NOW)) >= half_period) {
        register_write(TIMER_CLEAR(timer), 1);
        register_write(GPIOTE_OUT(channel), 1);
    }
}

const struct message *board_tone(unsigned pin, unsigned hertz)
{
    uint32_t half_period = (TONE_CLOCK_HZ / 2 + hertz / 2) / hertz;
    unsigned channel = find(GPIOTE_TOGGLES(pin), PWM_COUNT, CHANNEL_COUNT);
    if (channel != NO_CHANNEL) {
        change_tone(channel, half_period);
        return NULL;
    }
    channel = claim(pin, PWM_COUNT, CHANNEL_COUNT);
    if (channel == NO_CHANNEL)
        return nrf_waves.too_many;
    start_tone(channel, half_period);
    return NULL;
}

/*
 * One toggle too many or too few would turn a wave upside down for good. So the timer is changed
 * only while it stands between two periods, where every pin is low.
 */
static void pause_pwm(void)
{
    register_write(TIMER_SHORTS(PWM_TIMER), TIMER_CLEARS_AT(CC_PERIOD) | TIMER_STOPS_AT(CC_PERIOD));
    register_write(TIMER_COMPARE(PWM_TIMER, CC_PERIOD), 0);
    /* If this runs out, it is because the timer had stopped before the event was cleared. */
    nrf_await(TIMER_COMPARE(PWM_TIMER, CC_PERIOD));
}

const struct message *board_pwm(unsigned pin, unsigned percent)
{
    uint32_t low_us = (100 - percent) * (PWM_PERIOD_US / 100);
    bool was_running = pwm_is_running();
    unsigned channel = find(GPIOTE_TOGGLES(pin), 0, PWM_COUNT);
    if (channel == NO_CHANNEL)
        channel = claim(pin, 0, PWM_COUNT);
    else if (register_read(TIMER_CC(PWM_TIMER, channel)) == low_us)
        return NULL;
    if (channel == NO_CHANNEL)
        return nrf_waves.too_many;

    if (was_running)
        pause_pwm();
    register_write(TIMER_PRESCALER(PWM_TIMER), 4); /* 1 MHz */
    register_write(TIMER_CC(PWM_TIMER, CC_PERIOD), PWM_PERIOD_US);
    register_write(TIMER_CC(PWM_TIMER, channel), low_us);
    toggle_at(TIMER_COMPARE(PWM_TIMER, channel), 2 * channel);
    toggle_at(TIMER_COMPARE(PWM_TIMER, CC_PERIOD), 2 * channel + 1);
    start_timer(PWM_TIMER, CC_PERIOD);
    return NULL;
}
