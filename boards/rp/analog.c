/* Voltages on GP26 to GP28, and the chip's temperature. */
#include "boards/board.h"
#include "boards/rp/adc.h"

enum { SAMPLES = 8, SETTLING_US = 100 };

/* One sample has only about nine good bits, so this adds up several. */
static const struct message *measure(uint32_t source, unsigned *sum)
{
    unsigned taken = 0;
    register_write(ADC_CS, CS_ENABLE | source);
    spin_cycles(SETTLING_US * CPU_MHZ);
    for (*sum = 0; taken < SAMPLES && adc_convert(); taken++)
        *sum += register_read(ADC_RESULT);
    register_write(ADC_CS, 0);
    return taken == SAMPLES ? NULL : MESSAGE("the hardware for that does not answer");
}

const struct message *board_analog(unsigned pin, int32_t *level)
{
    if (pin < FIRST_ADC_PIN)
        return MESSAGE("pin '%s' has no analog input; GP26 to GP28 have, as a0 to a2");
    board_end_wave(pin);
    gpio_connect(pin, FUNCTION_NONE, 0);

    unsigned sum;
    const struct message *failure = measure(CS_PIN(pin), &sum);
    if (!failure)
        *level = (int32_t)(sum / (SAMPLES * ADC_STEPS / 1024));
    return failure;
}

/* The sensor gives 706 mV at 27 degrees, and 1.721 mV less for each one more. */
static int32_t celsius_at(unsigned microvolts)
{
    enum { AT_27 = 706000, A_DEGREE = 1721, CELSIUS_AT_0_V = 27 + AT_27 / A_DEGREE };
    return CELSIUS_AT_0_V - (int32_t)((microvolts + A_DEGREE / 2 - AT_27 % A_DEGREE) / A_DEGREE);
}

const struct message *board_temperature(int32_t *celsius)
{
    enum { COMMON_FACTOR = 32 }; /* taken out, so that the product fits */
    unsigned sum;
    unsigned channel = chip_has_picos_pins() ? 4 : 8; /* the one after the pins' */
    const struct message *failure = measure(CS_THERMOMETER_ON | CS_CHANNEL(channel), &sum);
    if (!failure)
        *celsius = celsius_at(sum * (ADC_SUPPLY_MV * 1000 / COMMON_FACTOR) /
                              (SAMPLES * ADC_STEPS / COMMON_FACTOR));
    return failure;
}
