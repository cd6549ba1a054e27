/* Finds out which requests a program with --pins can ever make, by running it. */
#pragma once

#include "interp/machine.h"

/* Returns a bit for each enum pin_action. All are set unless that is certain. */
uint32_t foresee_requests(const struct job *job);
