/* The generator of thermal noise. Its bits are a little biased, which does no harm to a seed. */
#include "boards/nrf/nrf.h"

#define RNG_START  0x4000D000U /* task */
#define RNG_STOP   0x4000D004U /* task */
#define RNG_VALRDY 0x4000D100U /* event: a byte is in VALUE */
#define RNG_VALUE  0x4000D508U

uint32_t board_noise(void)
{
    uint32_t noise = 0;
    register_write(RNG_START, 1);
    for (unsigned i = 0; i < sizeof noise; i++) {
        register_write(RNG_VALRDY, 0);
        if (!register_wait(RNG_VALRDY, 1, 1))
            break;
        noise = noise << 8 | register_read(RNG_VALUE);
    }
    register_write(RNG_STOP, 1);
    return noise;
}
