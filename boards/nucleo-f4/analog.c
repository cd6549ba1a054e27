/* Voltages on the pins, and the chip's temperature. */
#include "boards/nucleo-f4/ports.h"
#include "boards/stm32/f4_adc.h"

#define DBGMCU_IDCODE 0xE0042000U
#define IDCODE_DEVICE 0xFFFU

/* What the factory measured, with a supply of 3.3 V. Each is 16 bits. */
#define CALIBRATED_REFERENCE   0x1FFF7A28U /* in the upper half */
#define CALIBRATED_THERMOMETER 0x1FFF7A2CU /* at 30 degrees, and then at 110 */

enum { DEVICE_F446 = 0x421, DEVICE_F411 = 0x431 };
enum { COOL_CELSIUS = 30, HOT_CELSIUS = 110 };

static const uint8_t pin_of_channel[] = {PA(0), PA(1), PA(2), PA(3), PA(4), PA(5),
                                         PA(6), PA(7), PB(0), PB(1), PC(0), PC(1)};

static bool add_samples(unsigned channel, int32_t *sum)
{
    uint16_t samples[ADC_SAMPLES];
    if (!f4_adc_sample(channel, samples))
        return false;
    *sum = 0;
    for (unsigned i = 0; i < ADC_SAMPLES; i++)
        *sum += samples[i];
    return true;
}

const struct message *board_analog(unsigned pin, int32_t *level)
{
    unsigned channel = 0;
    while (pin_of_channel[channel] != pin)
        if (++channel == COUNT(pin_of_channel))
            return MESSAGE("pin '%s' has no analog input; A0 to A5 and D11 to D13 have");
    board_end_wave(pin);
    board_set_pin(pin, PIN_INPUT);
    set_pin_mode(pin, MODE_ANALOG);

    int32_t sum;
    if (!add_samples(channel, &sum))
        return MESSAGE("the hardware for that does not answer");
    *level = sum / (ADC_SAMPLES * ADC_STEPS / 1024);
    return NULL;
}

static unsigned thermometer_channel(void)
{
    uint32_t device = register_read(DBGMCU_IDCODE) & IDCODE_DEVICE;
    return device == DEVICE_F411 || device == DEVICE_F446 ? 18 : 16;
}

/* The reference shows how far the supply is from the factory's: 1% would be three degrees. */
static int32_t celsius_at(int32_t sensor, int32_t reference)
{
    uint32_t calibration = register_read(CALIBRATED_THERMOMETER);
    int32_t cool = ADC_SAMPLES * (int32_t)(calibration & 0xFFFF);
    int32_t span = ADC_SAMPLES * (int32_t)(calibration >> 16) - cool;
    int32_t usual_reference = ADC_SAMPLES * (int32_t)(register_read(CALIBRATED_REFERENCE) >> 16);
    int32_t above = (sensor * usual_reference / reference - cool) * (HOT_CELSIUS - COOL_CELSIUS);
    return COOL_CELSIUS + (above + (above < 0 ? -span : span) / 2) / span;
}

const struct message *board_temperature(int32_t *celsius)
{
    int32_t sensor;
    int32_t reference;
    if (!add_samples(thermometer_channel(), &sensor) ||
        !add_samples(ADC_REFERENCE_CHANNEL, &reference) || reference == 0)
        return MESSAGE("the hardware for that does not answer");
    *celsius = celsius_at(sensor, reference);
    return NULL;
}
