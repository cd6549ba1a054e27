/* libFuzzer's entry point. A target finds a fault by a sanitizer's report or by abort(). */
#pragma once

#include "interp/compiler.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool condition)
{
    if (!condition)
        abort();
}
