/*
 * The LED matrix, lit a row at a time. A frame lasts one tick, and a spare channel of the tick's
 * timer interrupts whenever a pin must change, which leaves the other timers for waves. What is lit
 * depends only on that timer's count, so an interrupt that comes late puts nothing out of step.
 */
#include "boards/nrf/gadgets.h"

enum { PIXELS = 25, MOST_CROSSINGS = 27, BRIGHTEST = 9 };
enum { FRAME_US = TICK_MS * 1000 };
enum { CC_CHANGE = 2, CC_NOW = 3 };

#define INT_CHANGE (TIMER_INT_COMPARE0 << CC_CHANGE)
/* Rounded up, so that it is the tick that ends the last row. */
#define ROW_US ((FRAME_US + nrf_matrix.row_count - 1U) / nrf_matrix.row_count)

static volatile struct {
    uint16_t on_us[MOST_CROSSINGS]; /* from the start of its row's turn */
    uint8_t top_left;               /* its brightness, were it not also the LED */
    bool is_lit, led_is_lit;
} display;

INLINE unsigned frame_time(void)
{
    register_write(TIMER_CAPTURE(TIMER1, CC_NOW), 1);
    return register_read(TIMER_CC(TIMER1, CC_NOW));
}

/* The last row goes out before the columns change, or it would glow with this one's picture. */
INLINE void light_row(unsigned row, uint32_t lit_columns)
{
    uint32_t row_bit = 1U << nrf_matrix.rows[row];
    uint32_t dark_columns = nrf_matrix.column_bits & ~lit_columns;
    uint32_t on_port_1 = nrf_matrix.bits_on_port_1;
    register_write(GPIO_OUTCLR, nrf_matrix.row_bits & ~row_bit);
    register_write(GPIO_OUTSET, dark_columns & ~on_port_1);
    register_write(GPIO_OUTCLR, lit_columns & ~on_port_1);
    if (on_port_1) {
        register_write(PORT_OUTSET(PORT_1), dark_columns & on_port_1);
        register_write(PORT_OUTCLR(PORT_1), lit_columns & on_port_1);
    }
    register_write(GPIO_OUTSET, row_bit);
}

/* Sets the pins for that time in the frame. Returns the time of the next change. */
INLINE unsigned draw(unsigned time)
{
    unsigned row = 0;
    for (; time >= ROW_US && row + 1 < nrf_matrix.row_count; row++)
        time -= ROW_US;
    uint32_t lit_columns = 0;
    unsigned change = ROW_US;
    for (unsigned column = 0; column < nrf_matrix.column_count; column++) {
        unsigned on_us = display.on_us[row * nrf_matrix.column_count + column];
        if (on_us > time) {
            lit_columns |= 1U << nrf_matrix.columns[column] % 32;
            change = on_us < change ? on_us : change;
        }
    }
    light_row(row, lit_columns);
    return row * ROW_US + change;
}

bool nrf_refresh_display(void)
{
    /* Asked first, so that a frame that begins while we draw brings us back here. */
    bool tick_is_due = register_read(TIMER1_COMPARE0);
    if (display.is_lit) {
        unsigned change;
        do {
            register_write(TIMER_COMPARE(TIMER1, CC_CHANGE), 0);
            change = draw(frame_time());
            register_write(TIMER_CC(TIMER1, CC_CHANGE), change);
        } while (frame_time() >= change); /* the timer does not signal a time that has passed */
    }
    return tick_is_due;
}

static void set_brightness(unsigned crossing, unsigned brightness)
{
    /* In 128ths of the row's turn. The eye sees ratios, so each is at least 1.4 times the last. */
    static const uint8_t shares[BRIGHTEST + 1] = {0, 2, 4, 8, 14, 23, 37, 58, 88, 128};
    if (crossing == 0) {
        display.top_left = (uint8_t)brightness;
        brightness = display.led_is_lit ? BRIGHTEST : brightness;
    }
    display.on_us[crossing] = (uint16_t)(shares[brightness] * ROW_US / 128);
}

bool nrf_display_takes_led(bool lit)
{
    display.led_is_lit = lit;
    set_brightness(0, display.top_left);
    return display.is_lit;
}

static void configure(const uint8_t *pins, unsigned count, uint32_t setting)
{
    for (unsigned i = 0; i < count; i++)
        register_write(GPIO_PIN_CNF(pins[i]), setting);
}

static void configure_matrix(uint32_t setting)
{
    configure(nrf_matrix.rows, nrf_matrix.row_count, setting);
    configure(nrf_matrix.columns, nrf_matrix.column_count, setting);
}

/* With every row low, nothing shows until the first interrupt. */
static void start_refresh(void)
{
    register_write(GPIO_OUTCLR, nrf_matrix.row_bits);
    configure_matrix(PIN_OUTPUT | nrf_matrix.drive);
    display.is_lit = true;
    register_write(INTENSET(TIMER1), INT_CHANGE);
}

static void stop_refresh(void)
{
    register_write(INTENCLR(TIMER1), INT_CHANGE);
    display.is_lit = false;
    register_write(GPIO_OUTCLR, nrf_matrix.row_bits | 1U << nrf_wiring.led_column);
    configure_matrix(PIN_UNUSED);
    register_write(GPIO_PIN_CNF(nrf_wiring.led_column), PIN_OUTPUT);
    register_write(GPIO_PIN_CNF(nrf_wiring.led_row), PIN_OUTPUT);
}

void board_display(const uint8_t *pixels)
{
    unsigned any = 0;
    for (unsigned i = 0; i < PIXELS; i++) {
        set_brightness(nrf_matrix.crossings ? nrf_matrix.crossings[i] : i, pixels[i]);
        any |= pixels[i];
    }
    if (any && !display.is_lit)
        start_refresh();
    if (!any && display.is_lit)
        stop_refresh();
    /* This also puts out what the LED's usual signals had left lit. */
    if (!any)
        chip_set_led(display.led_is_lit);
}

/* No row reaches the edge connector. */
bool board_display_needs(unsigned pin)
{
    uint32_t on_port_1 = nrf_matrix.bits_on_port_1;
    return (nrf_matrix.column_bits & (pin < PORT_1 ? ~on_port_1 : on_port_1)) >> pin % 32 & 1;
}
