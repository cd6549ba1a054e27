/* The analog inputs and the thermometer, as far as they are the same on both chips. */
#include "boards/nrf/gadgets.h"

#define TEMP_START   (TEMP + 0x000U) /* task */
#define TEMP_STOP    (TEMP + 0x004U) /* task */
#define TEMP_DATARDY (TEMP + 0x100U) /* event */
#define TEMP_RESULT  (TEMP + 0x508U) /* in quarters of a degree */

/* Some nRF51s do not extend the sign beyond these bits. */
enum { RESULT_BITS = 0x3FF, RESULT_SIGN = 0x200 };

const struct message *board_analog(unsigned pin, int32_t *level)
{
    int input = nrf_analog_input(pin);
    if (input == NO_ANALOG_INPUT)
        return MESSAGE("pin '%s' has no analog input; pins 0 to 4 and 10 have");
    board_end_wave(pin);
    board_set_pin(pin, PIN_INPUT);
    return nrf_convert((unsigned)input, level) ? NULL : MESSAGE("the ADC does not answer");
}

const struct message *board_temperature(int32_t *celsius)
{
    nrf_calibrate_thermometer();
    register_write(TEMP_DATARDY, 0);
    register_write(TEMP_START, 1);
    bool answered = nrf_await(TEMP_DATARDY);
    /* An nRF51 may not stop by itself, and may clear the result when it is told to. */
    uint32_t quarters_above_least = (register_read(TEMP_RESULT) + RESULT_SIGN) & RESULT_BITS;
    register_write(TEMP_STOP, 1);
    if (!answered)
        return MESSAGE("the thermometer does not answer");
    *celsius = (int32_t)((quarters_above_least + 2) / 4) - RESULT_SIGN / 4;
    return NULL;
}
