/* Tones and PWM, from the timers that the F401, F411 and F446 all have on the same pins. */
#include "boards/nucleo-f4/ports.h"

/* A timer goes by its place on the buses, which gives both its address and its clock's bit. */
enum { APB2 = 64, TIM2 = 0, TIM3, TIM4, TIM5, TIM1 = APB2, TIM10 = APB2 + 17, TIM11 };

#define TIM_BASE(timer) (0x40000000U + 0x400U * (timer))

#define TIM_CR1           0x00U
#define TIM_EGR           0x14U
#define TIM_CCMR(channel) (0x18U + (channel) / 2 * 4) /* eight bits a channel */
#define TIM_CCER          0x20U                       /* four bits a channel */
#define TIM_PSC           0x28U
#define TIM_ARR           0x2CU
#define TIM_CCR(channel)  (0x34U + 4 * (channel))
#define TIM_BDTR          0x44U /* only TIM1 has it */

#define CR1_CEN   (1U << 0)
#define CR1_UDIS  (1U << 1) /* holds new values back, even at the end of a period */
#define CR1_ARPE  (1U << 7) /* a new ARR waits for the end of the period, as PSC does */
#define EGR_UG    (1U << 0) /* begins a period now */
#define CCMR_OCPE (1U << 3) /* a new CCR waits too */
#define CCMR_PWM  (6U << 4) /* high while the count is less than CCR */
#define BDTR_MOE  (1U << 15)

/* An output goes by its bit in CCER. CH1N is inverted only while CH1 is on too. */
enum { CH1 = 0, CH1N = 2, CH2 = 4, CH3 = 8 };
enum { MOST_COUNTS = 65536, PWM_HZ = 1000, AUDIBLE_HZ = 40 };

/* Where there is a choice, the six that an Arduino marks for PWM get channels of their own. */
static const struct route {
    uint8_t pin, function, timer, output;
} routes[] = {
    {PA(8), 1, TIM1, CH1},  /* D7 */
    {PA(7), 1, TIM1, CH1N}, /* D11 */
    {PA(9), 1, TIM1, CH2},  /* D8 */
    {PA(10), 1, TIM1, CH3}, /* D2 */
    {PA(5), 1, TIM2, CH1},  /* D13 */
    {PB(3), 1, TIM2, CH2},  /* D3 */
    {PB(10), 1, TIM2, CH3}, /* D6 */
    {PB(4), 2, TIM3, CH1},  /* D5 */
    {PA(6), 2, TIM3, CH1},  /* D12 */
    {PB(5), 2, TIM3, CH2},  /* D4 */
    {PC(7), 2, TIM3, CH2},  /* D9 */
    {PB(0), 2, TIM3, CH3},  /* A3 */
    {PB(6), 2, TIM4, CH1},  /* D10 */
    {PA(0), 2, TIM5, CH1},  /* A0 */
    {PA(1), 2, TIM5, CH2},  /* A1 */
    {PB(8), 3, TIM10, CH1}, /* D15 */
    {PB(9), 3, TIM11, CH1}, /* D14 */
};

static uint16_t hertz_on[COUNT(routes)]; /* 0 for no wave */

static unsigned channel_of(const struct route *route)
{
    return route->output / 4U;
}

/* Returns COUNT(routes) if there is none. */
static unsigned find_route(unsigned pin)
{
    unsigned index = 0;
    while (index < COUNT(routes) && routes[index].pin != pin)
        index++;
    return index;
}

/* Returns 0 if it has no wave. */
static unsigned hertz_of_timer(unsigned timer)
{
    for (unsigned i = 0; i < COUNT(routes); i++)
        if (hertz_on[i] != 0 && routes[i].timer == timer)
            return hertz_on[i];
    return 0;
}

static bool would_disturb_another(const struct route *route, unsigned hertz)
{
    for (unsigned i = 0; i < COUNT(routes); i++) {
        const struct route *other = &routes[i];
        if (other != route && hertz_on[i] != 0 && other->timer == route->timer &&
            (hertz_on[i] != hertz || channel_of(other) == channel_of(route)))
            return true;
    }
    return false;
}

/* Returns its frequency: twice the bus's, unless that is the CPU's. */
static unsigned start_clock(unsigned timer)
{
    uint32_t enable = timer >= APB2 ? RCC_APB2ENR : RCC_APB1ENR;
    register_change(enable, 0, 1U << timer % APB2);
    register_read(enable); /* lets the clock arrive */
    if ((register_read(RCC_CFGR) & CFGR_SWS_MASK) != CFGR_SWS_PLL)
        return INTERNAL_HZ;
    unsigned bus_hz = timer >= APB2 ? APB2_HZ : USART_BUS_HZ;
    return bus_hz == CPU_HZ ? bus_hz : 2 * bus_hz;
}

/* A running wave changes as its period ends. A note does not wait for so slow a one as a blink. */
static void set_timer(const struct route *route, unsigned hertz, unsigned percent)
{
    uint32_t base = TIM_BASE(route->timer);
    unsigned channel = channel_of(route);
    unsigned cycles = start_clock(route->timer) / hertz;
    unsigned divider = cycles / MOST_COUNTS + 1;
    unsigned counts = cycles / divider;
    unsigned old_hertz = hertz_of_timer(route->timer);

    register_change(base + TIM_CR1, 0, CR1_ARPE | CR1_UDIS);
    /* A channel that joins a running timer must not wait out the period with its old level. */
    if (!(register_read(base + TIM_CCER) & 1U << route->output)) {
        register_change(base + TIM_CCMR(channel), CCMR_OCPE << channel % 2 * 8, 0);
        register_write(base + TIM_CCR(channel), counts * percent / 100);
    }
    register_change(base + TIM_CCMR(channel), 0, (CCMR_PWM | CCMR_OCPE) << channel % 2 * 8);
    register_write(base + TIM_PSC, divider - 1);
    register_write(base + TIM_ARR, counts - 1);
    register_write(base + TIM_CCR(channel), counts * percent / 100);
    register_change(base + TIM_CR1, CR1_UDIS, 0);
    if (old_hertz == 0 || (old_hertz < AUDIBLE_HZ && hertz >= AUDIBLE_HZ))
        register_write(base + TIM_EGR, EGR_UG);
    register_change(base + TIM_CCER, 0, 1U << route->output);
    if (route->timer == TIM1)
        register_write(base + TIM_BDTR, BDTR_MOE);
    register_write(base + TIM_CR1, CR1_ARPE | CR1_CEN);
}

static void connect(const struct route *route)
{
    unsigned port = route->pin / 16U;
    unsigned bit = route->pin % 16U;
    unsigned shift = bit % 8 * 4;
    f4_start_port(port);
    register_change(bit < 8 ? GPIO_AFRL(port) : GPIO_AFRH(port), 0xFU << shift,
                    (uint32_t)route->function << shift);
    register_change(GPIO_PUPDR(port), 3U << 2 * bit, 0);
    set_pin_mode(route->pin, MODE_ALTERNATE);
}

static const struct message *start_wave(unsigned pin, unsigned hertz, unsigned percent)
{
    unsigned index = find_route(pin);
    if (index == COUNT(routes))
        return MESSAGE("pin '%s' has no timer; D2 to D15, A0, A1 and A3 have");
    if (would_disturb_another(&routes[index], hertz))
        return MESSAGE(
            "pin '%s' shares a timer with another pin's wave; "
            "D10, D14 and D15 have their own");
    set_timer(&routes[index], hertz, percent);
    connect(&routes[index]);
    hertz_on[index] = (uint16_t)hertz;
    return NULL;
}

const struct message *board_tone(unsigned pin, unsigned hertz)
{
    return start_wave(pin, hertz, 50);
}

const struct message *board_pwm(unsigned pin, unsigned percent)
{
    return start_wave(pin, PWM_HZ, percent);
}

void board_end_wave(unsigned pin)
{
    unsigned index = find_route(pin);
    if (index == COUNT(routes) || hertz_on[index] == 0)
        return;
    const struct route *route = &routes[index];
    hertz_on[index] = 0;
    register_change(TIM_BASE(route->timer) + TIM_CCER, 1U << route->output, 0);
    if (hertz_of_timer(route->timer) == 0)
        register_write(TIM_BASE(route->timer) + TIM_CR1, 0);
}
