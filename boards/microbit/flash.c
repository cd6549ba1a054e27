#include "boards/nrf/nrf.h"

/* memory.ld keeps the image below this. */
const struct nrf_store nrf_store = {.address = 192 * 1024, .size = 64 * 1024};
