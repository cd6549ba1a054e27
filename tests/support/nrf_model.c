#include "tests/support/nrf_model.h"

#include "boards/nrf/nrf.h"
#include "tests/support/unit.h"

enum {
    GPIOTE = 0x40006000,
    ADC = 0x40007000,
    TEMP = 0x4000C000,
    RNG = 0x4000D000,
    PPI = 0x4001F000,
    TIMERS = 5,
    ACCESS_CYCLES = 8,
};

struct nrf_model model;

static const uint32_t timer_bases[TIMERS] = {0x40008000, 0x40009000, 0x4000A000, 0x4001A000,
                                             0x4001B000};

static struct {
    struct timer {
        bool runs;
        uint64_t cycles; /* since it was cleared */
        uint32_t prescaler, bitmode, shorts, cc[4];
    } timers[TIMERS];
    uint32_t gpiote[8], pin_cnf[MODEL_PINS];
    bool gpiote_is_high[8], sleeps, in_interrupt, measures, has_buffer, makes_noise;
    uint64_t out;
} chip;

static unsigned gpiote_channels(void)
{
    return IS_V2 ? 8 : 4;
}

int model_pin(unsigned pin)
{
    for (unsigned channel = 0; channel < COUNT(chip.gpiote); channel++)
        if ((chip.gpiote[channel] & 0x3F03) == (pin << 8 | 3))
            return chip.gpiote_is_high[channel];
    return chip.pin_cnf[pin] & 1 ? (int)(chip.out >> pin & 1) : FLOATING;
}

static void watch_pin(void)
{
    if ((model_pin(model.watched_pin) == 1) != model.edge_count % 2) {
        assert_true(model.edge_count < MOST_EDGES);
        model.edges[model.edge_count++] = model.now;
    }
}

/* From Lancaster's two runtimes. The v1's is by column and row, and gives x and y as two digits. */
static void shine(uint64_t cycles)
{
    static const int v1_map[9][3] = {{0, 42, 24},  {20, 2, 44},  {40, 22, 4},
                                     {43, 10, 1},  {33, 30, 11}, {23, 34, 21},
                                     {13, 14, 31}, {3, -1, 41},  {12, -1, 32}};
    static const unsigned v2_rows[] = {21, 22, 15, 24, 19};
    static const unsigned v2_columns[] = {28, 11, 31, 37, 30};
    bool is_v2 = IS_V2;
    for (unsigned row = 0; row < (is_v2 ? 5 : 3); row++) {
        if (model_pin(is_v2 ? v2_rows[row] : 13 + row) != 1)
            continue;
        for (unsigned column = 0; column < (is_v2 ? 5 : 9); column++) {
            int xy = is_v2 ? (int)(column * 10 + row) : v1_map[column][row];
            if (xy >= 0 && model_pin(is_v2 ? v2_columns[column] : 4 + column) == 0)
                model.lit[xy % 10 * 5 + xy / 10] += cycles;
        }
    }
}

static void start_gpiote_task(uint32_t task)
{
    unsigned channel = (task - GPIOTE) / 4;
    assert_true(channel < gpiote_channels());
    assert_int_equal(chip.gpiote[channel] & 0x30003, 0x30003);
    chip.gpiote_is_high[channel] = !chip.gpiote_is_high[channel];
    watch_pin();
}

static uint64_t cycles_in_range(unsigned index)
{
    static const unsigned bits[] = {16, 8, 24, 32};
    const struct timer *timer = &chip.timers[index];
    assert_true(IS_V2 || index == 0 || bits[timer->bitmode] <= 16);
    return 1ULL << bits[timer->bitmode] << timer->prescaler;
}

static uint64_t cycles_to_next_event(void)
{
    uint64_t least = UINT64_MAX;
    for (unsigned index = 0; index < TIMERS; index++) {
        const struct timer *timer = &chip.timers[index];
        for (unsigned n = 0; timer->runs && n < 4; n++) {
            uint64_t due = (uint64_t)timer->cc[n] << timer->prescaler;
            uint64_t left = (due - timer->cycles - 1) % cycles_in_range(index) + 1;
            least = left < least ? left : least;
        }
    }
    return least;
}

static void signal_compare(uint32_t base, unsigned n)
{
    uint32_t event = base + 0x140 + 4 * n;
    REG(event) = 1;
    if (!IS_V2 && chip.sleeps && !REG(base + 0xC0C)) /* anomaly 73 */
        return;
    uint32_t enabled = REG(PPI + 0x500);
    for (unsigned link = 0; link < 16; link++)
        if (enabled >> link & 1 && REG(PPI + 0x510 + 8 * link) == event)
            start_gpiote_task(REG(PPI + 0x514 + 8 * link));
}

static void count(unsigned index, uint64_t cycles)
{
    struct timer *timer = &chip.timers[index];
    uint64_t reached = timer->cycles = (timer->cycles + cycles) % cycles_in_range(index);
    for (unsigned n = 0; n < 4; n++) {
        if (reached != (uint64_t)timer->cc[n] << timer->prescaler)
            continue;
        signal_compare(timer_bases[index], n);
        if (timer->shorts >> n & 1)
            timer->cycles = 0;
        if (timer->shorts >> 8 >> n & 1)
            timer->runs = false;
    }
}

/* Stops early at a timer's event. */
static void step_towards(uint64_t end)
{
    uint64_t cycles = cycles_to_next_event();
    cycles = cycles < end - model.now ? cycles : end - model.now;
    shine(cycles);
    model.now += cycles;
    for (unsigned index = 0; index < TIMERS; index++)
        if (chip.timers[index].runs)
            count(index, cycles);
}

static void pass(uint64_t cycles)
{
    for (uint64_t end = model.now + cycles; model.now < end;)
        step_towards(end);
}

static bool interrupt_is_due(void)
{
    for (unsigned n = 0; n < 4; n++)
        if (REG(0x40009304) >> 16 >> n & 1 && REG(0x40009140 + 4 * n))
            return true;
    return false;
}

static void take_interrupts(void)
{
    for (unsigned in_a_row = 0; interrupt_is_due(); in_a_row++) {
        assert_true(in_a_row < 30);
        chip.in_interrupt = true;
        pass(random_below(model.longest_delay + 1));
        uint64_t began = model.now;
        nrf51_timer_interrupt();
        if (model.now - began > model.longest_interrupt)
            model.longest_interrupt = model.now - began;
        model.interrupts++;
        chip.in_interrupt = false;
    }
}

static void finish_access(void)
{
    pass(ACCESS_CYCLES);
    if (chip.in_interrupt)
        return;
    if (random_below(8) == 0)
        pass(random_below(model.longest_delay + 1));
    take_interrupts();
}

void model_sleep(uint64_t cycles)
{
    for (uint64_t end = model.now + cycles; model.now < end;) {
        chip.sleeps = true;
        step_towards(end);
        chip.sleeps = false;
        take_interrupts();
    }
}

unsigned board_microseconds(void)
{
    model_sleep(4ULL * US);
    return (unsigned)(model.now / US);
}

static void write_timer(unsigned index, uint32_t offset, uint32_t value)
{
    struct timer *timer = &chip.timers[index];
    assert_true(IS_V2 ? offset != 0xC0C : index < 3);
    if (offset == 0 || offset == 4)
        timer->runs = offset == 0;
    else if (offset == 0xC)
        timer->cycles = 0;
    else if (offset >= 0x40 && offset < 0x50)
        REG(timer_bases[index] + 0x500 + offset) = timer->cc[offset / 4 % 4] =
            (uint32_t)(timer->cycles >> timer->prescaler);
    else if (offset == 0x200)
        timer->shorts = value;
    else if (offset >= 0x540 && offset < 0x550)
        timer->cc[offset / 4 % 4] = value;
    else if (offset == 0x508 || offset == 0x510) {
        assert_false(timer->runs);
        *(offset == 0x508 ? &timer->bitmode : &timer->prescaler) = value;
    }
}

static void write_gpiote(uint32_t offset, uint32_t value)
{
    if (offset < 0x20) {
        start_gpiote_task(GPIOTE + offset);
    } else if (offset >= 0x510) {
        unsigned channel = (offset - 0x510) / 4;
        assert_true(channel < gpiote_channels());
        for (unsigned other = 0; value != 0 && other < gpiote_channels(); other++)
            assert_int_not_equal(chip.gpiote[other] & 0x3F03, value & 0x3F03);
        chip.gpiote[channel] = value;
        chip.gpiote_is_high[channel] = value >> 20 & 1;
    }
}

static void write_gpio(uint32_t offset, uint32_t value)
{
    unsigned first_pin = offset >= 0x800 ? 32 : 0;
    assert_true(IS_V2 || first_pin == 0);
    offset -= first_pin / 32 * 0x300;
    if (offset == 0x508)
        chip.out |= (uint64_t)value << first_pin;
    else if (offset == 0x50C)
        chip.out &= ~((uint64_t)value << first_pin);
    else
        chip.pin_cnf[first_pin + (offset - 0x700) / 4] = value;
}

static int sample(unsigned pin)
{
    assert_int_equal(REG(ADC + 0x500), 1);
    assert_int_equal(model_pin(pin), FLOATING);
    assert_int_equal(chip.pin_cnf[pin] >> 2 & 3, 0);
    return model.analog[pin];
}

static void write_adc(uint32_t offset)
{
    static const unsigned pins[] = {26, 27, 1, 2, 3, 4, 5, 6};
    if (offset != 0)
        return;
    /* 10 bits, with a third of the input against a third of the supply. */
    assert_int_equal(REG(ADC + 0x504) & ~0xFF00U, 2 | 2 << 2 | 3 << 5);
    assert_int_equal(__builtin_popcount(REG(ADC + 0x504) >> 8), 1);
    int level = sample(pins[__builtin_ctz(REG(ADC + 0x504) >> 8)]);
    REG(ADC + 0x508) = level < 0 ? 0 : (uint32_t)level;
    REG(ADC + 0x100) = 1;
}

static void write_saadc(uint32_t offset)
{
    static const unsigned pins[] = {2, 3, 4, 5, 28, 29, 30, 31};
    if (offset == 0 || offset == 8) {
        chip.has_buffer = offset == 0 && REG(ADC + 0x500) == 1 && REG(ADC + 0x630) == 1;
        REG(ADC + (offset == 0 ? 0x100 : 0x114)) = 1;
    } else if (offset == 4 && chip.has_buffer) {
        /* 10 bits, with a quarter of the input against a quarter of the supply. */
        assert_int_equal(REG(ADC + 0x5F0), 1);
        assert_int_equal(REG(ADC + 0x518) & ~0x70000U, 2 << 8 | 1 << 12);
        /* The register has half of the host's address, which is near that of any other static. */
        uintptr_t near = (uintptr_t)&chip;
        uintptr_t buffer = near + (uintptr_t)(int32_t)(REG(ADC + 0x62C) - (uint32_t)near);
        *(int16_t *)buffer = (int16_t)sample(pins[REG(ADC + 0x510) - 1]);
        REG(ADC + 0x104) = 1;
    }
}

static bool thermometer_is_calibrated(void)
{
    if (!IS_V2)
        return REG(TEMP + 0x504) == 0;
    bool same = true;
    for (uint32_t n = 0; n < 6; n++)
        same = same && REG(TEMP + 0x520 + 4 * n) == REG(0x10000404 + 4 * n) &&
               REG(TEMP + 0x540 + 4 * n) == REG(0x1000041C + 4 * n) &&
               REG(TEMP + 0x560 + 4 * n) == (n < 5 ? REG(0x10000434 + 4 * n) : 0);
    return same;
}

/* With the anomalies of the first nRF51s: 10 bits, no stop of its own, and a stop that clears. */
static void write_thermometer(uint32_t offset)
{
    if (offset > 4)
        return;
    chip.measures = offset == 0;
    if (chip.measures && !model.is_stuck) {
        assert_true(thermometer_is_calibrated());
        REG(TEMP + 0x508) = (uint32_t)model.quarter_degrees & (IS_V2 ? UINT32_MAX : 0x3FF);
        REG(TEMP + 0x100) = 1;
    } else if (!IS_V2) {
        REG(TEMP + 0x508) = 0;
    }
}

static void write_peripheral(uint32_t base, uint32_t offset, uint32_t value)
{
    for (unsigned index = 0; index < TIMERS; index++)
        if (base == timer_bases[index])
            write_timer(index, offset, value);
    if (base == GPIOTE)
        write_gpiote(offset, value);
    else if (base == 0x50000000)
        write_gpio(offset, value);
    else if (base == ADC && !model.is_stuck)
        (IS_V2 ? write_saadc : write_adc)(offset);
    else if (base == TEMP)
        write_thermometer(offset);
    else if (base == 0x40000000 && offset == 0)
        REG(base + 0x100) = 1;
    else if (base == RNG && offset <= 4)
        chip.makes_noise = offset == 0;
    else if (base == PPI && offset == 0x504)
        REG(PPI + 0x500) |= value;
    else if (base == PPI && offset == 0x508)
        REG(PPI + 0x500) &= ~value;
}

void chip_on_write(uint32_t address, uint32_t old_value)
{
    uint32_t base = address & ~0xFFFU;
    uint32_t offset = address & 0xFFF;
    if (model.is_emulated && (base == GPIOTE || base == ADC || base == TEMP))
        REG(address) = 0;
    else if (offset == 0x304)
        REG(address) |= old_value;
    else if (offset == 0x308)
        REG(address - 4) &= ~REG(address);
    else
        write_peripheral(base, offset, REG(address));
    watch_pin();
    finish_access();
}

void chip_on_read(uint32_t address)
{
    if (address == RNG + 0x100 && !REG(address) && chip.makes_noise && !model.is_stuck) {
        REG(RNG + 0x508) = (uint8_t)*model.noise++;
        REG(address) = 1;
    }
    if (address != RNG + 0x100)
        finish_access();
}

unsigned model_running_timers(void)
{
    unsigned running = 0;
    for (unsigned index = 0; index < TIMERS; index++)
        running += chip.timers[index].runs;
    return running;
}

bool model_sensor_is_on(void)
{
    bool has_pin = IS_V2 ? REG(ADC + 0x510) : REG(ADC + 0x504) >> 8;
    return chip.measures || chip.makes_noise || REG(ADC + 0x500) || has_pin;
}

void model_start(void)
{
    fake_registers_reset();
    memset(&chip, 0, sizeof chip);
    model = (struct nrf_model){.watched_pin = MODEL_PINS - 1};
    REG(0x10000010) = IS_V2 ? 4096 : 1024;
    REG(TEMP + 0x504) = 0x55;
    for (uint32_t n = 0; IS_V2 && n < 18; n++)
        REG(0x10000404 + 4 * n) = 100 + n;
    chip_start();
}
