#include "boards/stm32/stm32.h"

static bool switch_to_pll(void)
{
    register_change(RCC_CR, 0, CR_HSEON);
    if (!register_wait(RCC_CR, CR_HSERDY, CR_HSERDY) || !chip_prepare_full_speed())
        return false;
    register_change(RCC_CR, 0, CR_PLLON);
    if (!register_wait(RCC_CR, CR_PLLRDY, CR_PLLRDY))
        return false;
    register_change(RCC_CFGR, CFGR_SW_MASK, CFGR_SW_PLL);
    return register_wait(RCC_CFGR, CFGR_SWS_MASK, CFGR_SWS_PLL);
}

bool stm32_start_clock(void)
{
    /* A real chip always shows some oscillator running. QEMU has no RCC, and runs at full speed. */
    if (register_read(RCC_CR) == 0 || switch_to_pll())
        return true;

    /* Back to the internal oscillator, with no bus dividers. Extra wait states do no harm. */
    register_write(RCC_CFGR, 0);
    register_wait(RCC_CFGR, CFGR_SWS_MASK, 0);
    register_change(RCC_CR, CR_PLLON | CR_HSEON, 0);
    return false;
}
