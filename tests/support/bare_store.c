/* All else that the store in a folder needs of a board. */
#include "kernel/store/programs.h"

const char embedded_autorun[] = "";
const struct file embedded_programs[] = {{0}};

struct memory board_pool(void)
{
    static uint8_t pool[1 << 20];
    return (struct memory){pool, sizeof pool};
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
