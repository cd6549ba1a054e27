/* This machine has no pins, but a clock and noise. */
#pragma once

#include "interp/pins/pins.h"

extern const struct pin_device native_pins;
