#include "boards/stm32/f4_adc.h"

#define APB2_ADC1 (1U << 8)

#define ADC_SR    0x40012000U
#define ADC_CR2   0x40012008U
#define ADC_SMPR1 0x4001200CU /* three bits for each of channels 10 to 18 */
#define ADC_SMPR2 0x40012010U /* and 0 to 9 */
#define ADC_SQR3  0x40012034U /* the channel */
#define ADC_DR    0x4001204CU
#define ADC_CCR   0x40012304U

#define SR_EOC      (1U << 1) /* a value is in DR; reading that clears it */
#define CR2_ADON    (1U << 0)
#define CR2_SWSTART (1U << 30)
#define CCR_APB2_4  (1U << 16) /* its clock, which must not pass 36 MHz */
#define CCR_TSVREFE (1U << 23) /* powers the thermometer and the reference */

/* 480 cycles, or 23 us: the thermometer needs 10, and a pin may have a weak source. */
#define SMPR_LONGEST(channels) ((1U << 3 * (channels)) - 1)

static void power_up(void)
{
    enum { STARTING_US = 10 };
    register_change(RCC_APB2ENR, 0, APB2_ADC1);
    register_read(RCC_APB2ENR); /* lets the clock arrive */
    register_write(ADC_CCR, CCR_APB2_4 | CCR_TSVREFE);
    register_write(ADC_SMPR1, SMPR_LONGEST(9));
    register_write(ADC_SMPR2, SMPR_LONGEST(10));
    register_write(ADC_SR, 0);
    register_write(ADC_CR2, CR2_ADON);
    for (unsigned start = board_microseconds(); (int)(board_microseconds() - start) <= STARTING_US;)
        continue;
}

bool f4_adc_sample(unsigned channel, uint16_t *samples)
{
    unsigned taken = 0;
    power_up();
    register_write(ADC_SQR3, channel);
    for (; taken < ADC_SAMPLES; taken++) {
        register_write(ADC_CR2, CR2_ADON | CR2_SWSTART);
        if (!register_wait(ADC_SR, SR_EOC, SR_EOC))
            break;
        samples[taken] = (uint16_t)register_read(ADC_DR);
    }
    register_write(ADC_CR2, 0);
    register_write(ADC_CCR, 0);
    return taken == ADC_SAMPLES;
}
