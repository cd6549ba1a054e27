/* NOR flash for board.h, whose power can be cut part way through any write or erase. */
#pragma once

#include "boards/board.h"

#include <setjmp.h>

enum { FAKE_FLASH_SIZE = 8192, FAKE_FLASH_PAGE = 1024 };

extern struct fake_flash {
    _Alignas(4) uint8_t bytes[FAKE_FLASH_SIZE];
    unsigned erases[FAKE_FLASH_SIZE / FAKE_FLASH_PAGE];
    unsigned operations_to_cut;  /* the power fails during this operation, from 1; 0 means never */
    uint32_t (*bits_done)(void); /* which bits of each word that operation still changes */
    jmp_buf power_cut;
    bool present;  /* without it, the store is in RAM */
    bool worn_out; /* writes do nothing */
} fake_flash;
