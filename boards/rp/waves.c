/*
 * Tones and PWM. Each of eight slices has one counter and two outputs, which go to an even pin and
 * the next, and again to those 16 higher. A pin has a wave while that is its function.
 */
#include "boards/board.h"
#include "boards/rp/rp.h"

#define PWM_SLICE(pin) (PWM_BASE + 0x14U * ((pin) / 2 % 8))

#define PWM_CSR 0x00U
#define PWM_DIV 0x04U /* in sixteenths */
#define PWM_CTR 0x08U
#define PWM_CC  0x0CU /* 16 bits for each output, which is high while the count is less */
#define PWM_TOP 0x10U

#define CSR_ENABLE 1U

enum { FUNCTION_PWM = 4, PINS = 30, MOST_COUNTS = 65536, PWM_HZ = 1000, LOWEST_HZ = 9 };

/*
 * A new top and level wait for the end of the period, but a new divider does not. So one rate of
 * counting serves all but the lowest tones. It is within 0.4% up to 20 kHz.
 */
enum { COUNTING_HZ = 2500000, USUAL_DIVIDER = CPU_HZ / COUNTING_HZ, SLOW_DIVIDER = 255 };
_Static_assert(CPU_HZ / SLOW_DIVIDER / LOWEST_HZ < MOST_COUNTS, "the lowest tone can be counted");

static bool has_wave(unsigned pin)
{
    return pin < PINS && register_read(GPIO_CTRL(pin)) == FUNCTION_PWM;
}

static bool other_output_is_used(unsigned pin)
{
    return has_wave(pin ^ 1) || has_wave(pin ^ 17);
}

static const struct message *start_wave(unsigned pin, unsigned hertz, unsigned percent)
{
    register_write(CLEAR_BITS(RESETS_RESET), BLOCK_PWM);
    if (!register_wait(RESETS_DONE, BLOCK_PWM, BLOCK_PWM))
        return MESSAGE("the hardware for that does not answer");

    uint32_t slice = PWM_SLICE(pin);
    unsigned divider = hertz > COUNTING_HZ / MOST_COUNTS ? USUAL_DIVIDER : SLOW_DIVIDER;
    unsigned counts = (CPU_HZ / divider + hertz / 2) / hertz;
    bool same_rate = register_read(slice + PWM_DIV) == divider * 16;
    bool same_period = same_rate && register_read(slice + PWM_TOP) == counts - 1;
    bool shared = other_output_is_used(pin);
    if (has_wave(pin ^ 16) || (shared && !same_period))
        return MESSAGE(
            "pin '%s' shares a timer with another pin's wave; an even pin and the next "
            "have one frequency, and pins 16 apart one output");

    if (!same_rate || !(shared || has_wave(pin))) {
        register_write(slice + PWM_CSR, 0);
        register_write(slice + PWM_CTR, 0);
        register_write(slice + PWM_CC, 0);
        register_write(slice + PWM_DIV, divider * 16);
    }
    unsigned shift = pin % 2 * 16;
    register_change(slice + PWM_CC, 0xFFFFU << shift, counts * percent / 100 << shift);
    register_write(slice + PWM_TOP, counts - 1);
    register_write(slice + PWM_CSR, CSR_ENABLE);
    gpio_connect(pin, FUNCTION_PWM, 0);
    return NULL;
}

const struct message *board_tone(unsigned pin, unsigned hertz)
{
    return hertz < LOWEST_HZ ? MESSAGE("the lowest tone on pin '%s' is 9 Hz")
                             : start_wave(pin, hertz, 50);
}

const struct message *board_pwm(unsigned pin, unsigned percent)
{
    return start_wave(pin, PWM_HZ, percent);
}

void board_end_wave(unsigned pin)
{
    if (has_wave(pin) && !other_output_is_used(pin))
        register_write(PWM_SLICE(pin) + PWM_CSR, 0);
}
