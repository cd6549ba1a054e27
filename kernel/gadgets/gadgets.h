/* What the part `gadgets` adds to the driver of the part `pins`. */
#pragma once

#include "interp/pins/pins.h"

/* For `speaker`, and a0 and the like. Otherwise PIN_ABSENT. */
unsigned gadgets_find_pin(const char *name);
/* Takes the pin from the display, or fails the run if that is lit. */
void gadgets_free_pin(struct machine *m, const struct pin_request *request, unsigned pin);

void gadgets_end_wave(unsigned pin);
/* Puts the display out, and lets go of the pins that only gadgets_find_pin knows. */
void gadgets_reset(void);
void gadgets_show_help(struct sink *out);

/* These are only in an image with the part. */

/* Whether the board has the display, the sound or the sensor that the request needs. */
bool gadgets_can(const struct pin_request *request);
/* Carries out `tone`, `pwm` or `analog`, and returns any answer. */
int32_t gadgets_use_pin(struct machine *m, const struct pin_request *request, unsigned pin);
int32_t gadgets_read_temperature(struct machine *m);
void gadgets_draw(const uint8_t *pixels);
