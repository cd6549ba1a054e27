#include "boards/stm32/stm32.h"

static bool start_crystal(void)
{
    register_change(RCC_CR, 0, CR_HSEON);
    return register_wait(RCC_CR, CR_HSERDY, CR_HSERDY);
}

static bool switch_to_pll(void)
{
    if ((HAS_CRYSTAL && !start_crystal()) || !chip_prepare_full_speed())
        return false;
    register_change(RCC_CR, 0, CR_PLLON);
    if (!register_wait(RCC_CR, CR_PLLRDY, CR_PLLRDY))
        return false;
    register_change(RCC_CFGR, CFGR_SW_MASK, CFGR_SW_PLL);
    return register_wait(RCC_CFGR, CFGR_SWS_MASK, CFGR_SWS_PLL);
}

bool stm32_start_clock(void)
{
    if (stm32_is_emulated() || switch_to_pll())
        return true;

    /* Back to the internal oscillator, with no bus dividers. Extra wait states do no harm. */
    register_write(RCC_CFGR, 0);
    register_wait(RCC_CFGR, CFGR_SWS_MASK, 0);
    register_change(RCC_CR, CR_PLLON | CR_HSEON, 0);
    return false;
}
