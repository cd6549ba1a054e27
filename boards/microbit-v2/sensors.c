/* The nRF52's SAADC, and what its thermometer needs. */
#include "boards/nrf/gadgets.h"

#define SAADC_START      (ADC + 0x000U) /* task: take the buffer */
#define SAADC_SAMPLE     (ADC + 0x004U) /* task */
#define SAADC_STOP       (ADC + 0x008U) /* task */
#define SAADC_STARTED    (ADC + 0x100U) /* event */
#define SAADC_END        (ADC + 0x104U) /* event: the buffer is full */
#define SAADC_STOPPED    (ADC + 0x114U) /* event */
#define SAADC_ENABLE     (ADC + 0x500U)
#define SAADC_PSELP      (ADC + 0x510U) /* of the first channel: 1 for AIN0, and 0 for none */
#define SAADC_CONFIG     (ADC + 0x518U)
#define SAADC_RESOLUTION (ADC + 0x5F0U)
#define SAADC_PTR        (ADC + 0x62CU)
#define SAADC_MAXCNT     (ADC + 0x630U)

#define SAADC_10_BITS           1U
#define SAADC_QUARTER_OF_INPUT  (2U << 8)
#define SAADC_QUARTER_OF_SUPPLY (1U << 12) /* as the reference */
#define SAADC_ACQUIRE_40_US     (5U << 16) /* the longest, for a sensor of high resistance */

/* The slopes A0 to A5, the offsets B0 to B5 and the end points T0 to T4. */
#define FICR_TEMP(n)        (0x10000404U + (n)*4U)
#define TEMP_CURVE(part, n) (TEMP + 0x520U + (part)*0x20U + (n)*4U)
enum { CURVE_PARTS = 3, CURVE_PIECES = 6, CURVE_WORDS = 17 };

int nrf_analog_input(unsigned pin)
{
    if (pin >= 2 && pin <= 5)
        return (int)pin - 2;
    return pin >= 28 && pin <= 31 ? (int)pin - 24 : NO_ANALOG_INPUT;
}

static bool perform(uint32_t task, uint32_t event)
{
    register_write(event, 0);
    register_write(task, 1);
    return nrf_await(event);
}

bool nrf_convert(unsigned input, int32_t *level)
{
    /* Not on the stack, where a converter that answered late would do harm. */
    static _Alignas(4) volatile int16_t sample;
    register_write(SAADC_RESOLUTION, SAADC_10_BITS);
    register_write(SAADC_CONFIG,
                   SAADC_QUARTER_OF_INPUT | SAADC_QUARTER_OF_SUPPLY | SAADC_ACQUIRE_40_US);
    register_write(SAADC_PSELP, input + 1);
    register_write(SAADC_ENABLE, 1);
    register_write(SAADC_PTR, (uint32_t)(uintptr_t)&sample);
    register_write(SAADC_MAXCNT, 1);
    bool answered = perform(SAADC_START, SAADC_STARTED) && perform(SAADC_SAMPLE, SAADC_END);
    /* A grounded pin can read a little below 0. */
    if (answered)
        *level = sample < 0 ? 0 : sample;
    perform(SAADC_STOP, SAADC_STOPPED);
    register_write(SAADC_ENABLE, 0);
    register_write(SAADC_PSELP, 0);
    return answered;
}

/* Nordic's anomaly 66: a reset does not load the curve that was measured at the factory. */
void nrf_calibrate_thermometer(void)
{
    unsigned word = 0;
    for (unsigned part = 0; part < CURVE_PARTS; part++)
        for (unsigned n = 0; n < CURVE_PIECES && word < CURVE_WORDS; n++)
            register_write(TEMP_CURVE(part, n), register_read(FICR_TEMP(word++)));
}
