/* All else that the store in a folder needs of a board. */
#pragma once

enum { BARE_POOL = 1 << 20 };

/* May be lowered before a boot. */
extern unsigned bare_pool_size;
