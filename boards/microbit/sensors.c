/* The nRF51's ADC, and what its thermometer needs. */
#include "boards/nrf/gadgets.h"

#define ADC_START  (ADC + 0x000U) /* task */
#define ADC_STOP   (ADC + 0x004U) /* task */
#define ADC_END    (ADC + 0x100U) /* event */
#define ADC_ENABLE (ADC + 0x500U)
#define ADC_CONFIG (ADC + 0x504U)
#define ADC_RESULT (ADC + 0x508U)

#define ADC_10_BITS         2U
#define ADC_THIRD_OF_INPUT  (2U << 2)
#define ADC_THIRD_OF_SUPPLY (3U << 5) /* as the reference */
#define ADC_INPUT(n)        (0x100U << (n))

/* Not in the manual. Nordic's own driver clears it, for an anomaly of the first chips. */
#define TEMP_OFFSET (TEMP + 0x504U)

/* AIN0 and AIN1 are left out: one has button b, and the other does not reach the edge. */
int nrf_analog_input(unsigned pin)
{
    return pin >= 1 && pin <= 6 ? (int)pin + 1 : NO_ANALOG_INPUT;
}

bool nrf_convert(unsigned input, int32_t *level)
{
    uint32_t config = ADC_10_BITS | ADC_THIRD_OF_INPUT | ADC_THIRD_OF_SUPPLY;
    register_write(ADC_CONFIG, config | ADC_INPUT(input));
    register_write(ADC_ENABLE, 1);
    register_write(ADC_END, 0);
    register_write(ADC_START, 1);
    bool answered = nrf_await(ADC_END);
    if (answered)
        *level = (int32_t)register_read(ADC_RESULT);
    else
        register_write(ADC_STOP, 1);
    /* Until this, the pin is of no use as a digital one. */
    register_write(ADC_ENABLE, 0);
    register_write(ADC_CONFIG, config);
    return answered;
}

void nrf_calibrate_thermometer(void)
{
    register_write(TEMP_OFFSET, 0);
}
