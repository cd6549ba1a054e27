/* An STM32F4's first ADC, which is powered only while it measures. */
#pragma once

#include "boards/stm32/f4.h"

enum { ADC_STEPS = 4096, ADC_SAMPLES = 8, ADC_REFERENCE_CHANNEL = 17 };

/* Fills in ADC_SAMPLES values. Returns false if the ADC does not answer. */
bool f4_adc_sample(unsigned channel, uint16_t *samples);
