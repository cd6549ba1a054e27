/* The ring oscillator runs on beside the crystal, and drifts against it. */
#include "boards/board.h"
#include "boards/rp/rp.h"

/* Its bits are biased, and alike if they are taken too close together. */
uint32_t board_noise(void)
{
    enum { SAMPLES = 64, APART_US = 10 };
    uint32_t noise = 0;
    for (unsigned i = 0; i < SAMPLES; i++) {
        spin_cycles(APART_US * CPU_MHZ);
        noise = noise * 33 + (register_read(ROSC_RANDOMBIT) & 1);
    }
    return noise;
}
