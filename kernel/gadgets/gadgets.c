#include "kernel/gadgets/gadgets.h"

#include "boards/board.h"

#include <string.h>

#define MAY_DRAW       MAY_REQUEST_FROM(PINS_SHOW, PINS_CLEAR)
#define MAY_MAKE_WAVES MAY_REQUEST_FROM(PINS_TONE, PINS_PWM)

static const uint8_t dark[DISPLAY_PIXELS];
static bool display_is_lit;

/* For a board with no display. */

__attribute__((weak)) void board_display(const uint8_t *pixels)
{
    (void)pixels;
}

__attribute__((weak)) bool board_display_needs(unsigned pin)
{
    (void)pin;
    return false;
}

bool gadgets_can(const struct pin_request *request)
{
    if (request_draws(request))
        return board_has(GADGET_DISPLAY);
    if (request_is(request, PINS_ANALOG))
        return board_has(GADGET_ANALOG);
    return board_has(request_is(request, PINS_TEMPERATURE) ? GADGET_THERMOMETER : GADGET_WAVES);
}

unsigned gadgets_find_pin(const char *name)
{
    const struct gadget_pins *pins = board_gadget_pins();
    if (strcmp(name, "speaker") == 0)
        return pins->speaker;
    unsigned number = (uint8_t)name[1] - (unsigned)'0';
    bool is_analog = name[0] == 'a' && number < pins->analog_count && name[2] == '\0';
    return is_analog ? pins->analog[number] : PIN_ABSENT;
}

void gadgets_free_pin(struct machine *m, const struct pin_request *request, unsigned pin)
{
    if (!board_display_needs(pin))
        return;
    if (display_is_lit)
        machine_fail(m, "pin '%s' serves the display while that is lit; clear frees it",
                     request->pin);
    /* The LED's usual signals would reach the pin through the pixels of its row. */
    gadgets_draw(dark);
}

void gadgets_end_wave(unsigned pin)
{
    if (MAY_MAKE_WAVES)
        board_end_wave(pin);
}

static void hold_pin(unsigned pin, enum pin_mode mode)
{
    gadgets_end_wave(pin);
    board_set_pin(pin, mode);
}

int32_t gadgets_use_pin(struct machine *m, const struct pin_request *request, unsigned pin)
{
    const struct message *problem = NULL;
    int32_t level = 0;
    if (pin == board_pinout()->led)
        board_lend_led(true);
    if (request_is(request, PINS_ANALOG))
        problem = board_analog(pin, &level);
    else if (request->value == 0)
        hold_pin(pin, PIN_LOW);
    else if (request_is(request, PINS_TONE))
        problem = board_tone(pin, request->value);
    else if (request->value == 100)
        hold_pin(pin, PIN_HIGH);
    else if (MAY_REQUEST(PINS_PWM))
        problem = board_pwm(pin, request->value);
    if (problem)
        machine_fail(m, problem, request->pin);
    return level;
}

int32_t gadgets_read_temperature(struct machine *m)
{
    int32_t celsius = 0;
    const struct message *problem = board_temperature(&celsius);
    if (problem)
        machine_fail(m, problem, "");
    return celsius;
}

static void end_waves_on_display(void)
{
    const struct pinout *pinout = board_pinout();
    for (unsigned number = 0; MAY_MAKE_WAVES && number < pinout->count; number++) {
        unsigned pin = pinout->numbered[number];
        if (pin != PIN_ABSENT && board_display_needs(pin))
            hold_pin(pin, PIN_INPUT);
    }
}

/* Until the display is lit it has no pins, so a `clear` by itself disturbs none. */
void gadgets_draw(const uint8_t *pixels)
{
    bool lit = false;
    for (unsigned i = 0; i < DISPLAY_PIXELS; i++)
        lit |= pixels[i] != 0;
    board_lend_led(true);
    if (lit && !display_is_lit)
        end_waves_on_display();
    board_display(pixels);
    display_is_lit = lit;
}

void gadgets_reset(void)
{
    const struct gadget_pins *pins = board_gadget_pins();
    /* After a fault, the display may be lit although gadgets_draw never said so. */
    if (MAY_DRAW)
        board_display(dark);
    display_is_lit = false;
    if (!MAY_NAME_A_PIN)
        return;
    if (pins->speaker != PIN_ABSENT)
        hold_pin(pins->speaker, PIN_INPUT);
    for (unsigned i = 0; i < pins->analog_count; i++)
        hold_pin(pins->analog[i], PIN_INPUT);
}

void gadgets_show_help(struct sink *out)
{
    if (WITH_HELP && board_gadget_pins()->summary)
        print(out, board_gadget_pins()->summary);
}
