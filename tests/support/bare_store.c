#include "tests/support/bare_store.h"

#include "kernel/store/programs.h"

unsigned bare_pool_size = BARE_POOL;
const char embedded_autorun[] = "";
const struct file embedded_programs[] = {{0}};

struct memory board_pool(void)
{
    static uint8_t pool[BARE_POOL];
    return (struct memory){pool, bare_pool_size};
}

const struct file *board_programs(void)
{
    return NULL;
}

unsigned board_milliseconds(void)
{
    static unsigned now;
    return now += 10;
}
