/* What only the nRF51 has. */
#pragma once

#include "boards/nrf/nrf.h"

#define CHIP_FAMILY   0xF0000FE0U /* in bits 0 to 7 */
#define CHIP_REVISION 0xF0000FE8U /* in bits 4 to 7 */

/* Nordic's anomaly 26: on early chips, peripherals stay unpowered until these are set. */
#define ANOMALY_26_POWER       0x40000504U
#define ANOMALY_26_POWER_VALUE 0xC007FFDFU
#define ANOMALY_26_CLOCK       0x40006C18U
#define ANOMALY_26_CLOCK_VALUE 0x00008000U
