/* Not every STM32F4 has a random number generator, but each has an ADC whose last bits flicker. */
#include "boards/stm32/f4_adc.h"

/* QEMU's ADC never answers, but there the tick's timer follows the host's clock. */
uint32_t board_noise(void)
{
    enum { ROUNDS = 8 };
    uint32_t noise = register_read(SYST_CVR);
    uint16_t samples[ADC_SAMPLES];
    for (unsigned round = 0; round < ROUNDS; round++) {
        if (stm32_is_emulated() || !f4_adc_sample(ADC_REFERENCE_CHANNEL, samples))
            break;
        for (unsigned i = 0; i < ADC_SAMPLES; i++)
            noise = noise * 33 + samples[i];
    }
    return noise;
}
