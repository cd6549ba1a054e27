/* The ADC. radio_detect gives it its clock and takes it out of reset, and each user powers it. */
#pragma once

#include "boards/rp/rp.h"

#define ADC_CS     (ADC_BASE + 0x0U)
#define ADC_RESULT (ADC_BASE + 0x4U)

#define CS_ENABLE         (1U << 0)
#define CS_THERMOMETER_ON (1U << 1)
#define CS_START          (1U << 2)
#define CS_READY          (1U << 8)
#define CS_CHANNEL(n)     ((n) << 12)
#define CS_PIN(pin)       CS_CHANNEL((unsigned)(pin)-FIRST_ADC_PIN)

enum { ADC_STEPS = 4096, ADC_SUPPLY_MV = 3300 };

/* Returns whether ADC_RESULT has a new value. */
INLINE bool adc_convert(void)
{
    register_wait(ADC_CS, CS_READY, CS_READY);
    register_write(SET_BITS(ADC_CS), CS_START);
    return register_wait(ADC_CS, CS_READY, CS_READY);
}
