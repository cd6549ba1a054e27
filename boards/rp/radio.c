/*
 * A Pico W or 2 W gives GP23, 24, 25 and 29 to its radio, which also has the LED. It is known by
 * GP29: a Pico has a third of its supply there, and a W has none while GP25 is low, as after reset.
 */
#include "boards/board.h"
#include "boards/rp/adc.h"

enum { SUPPLY_PIN = 29, SETTLING_US = 500 };

static bool fitted;

static unsigned millivolts_with(uint32_t pull)
{
    gpio_connect(SUPPLY_PIN, FUNCTION_NONE, pull);
    spin_cycles(SETTLING_US * CPU_MHZ);
    adc_convert();
    return register_read(ADC_RESULT) * ADC_SUPPLY_MV / ADC_STEPS;
}

void radio_detect(void)
{
    /* A Pico shows 600 on its lowest supply. */
    enum { BELOW_ANY_SUPPLY_MV = 300, HELD_DOWN_MV = 2500 };
    register_write(CLK_ADC_CTRL, CLK_ENABLE);
    blocks_restart(BLOCK_ADC);
    register_write(ADC_CS, CS_ENABLE | CS_PIN(SUPPLY_PIN));
    /* Other boards leave the pin open. That can read low too, but follows a pull-up. */
    fitted = chip_has_picos_pins() && millivolts_with(0) < BELOW_ANY_SUPPLY_MV &&
             millivolts_with(PAD_PULL_UP) < HELD_DOWN_MV;
    gpio_connect(SUPPLY_PIN, FUNCTION_NONE, PAD_PULL_DOWN);
    register_write(ADC_CS, 0);
}

bool radio_is_fitted(void)
{
    return fitted;
}

const char *board_led_obstacle(void)
{
    return fitted ? "this W board's LED belongs to its radio, and stays dark" : NULL;
}
