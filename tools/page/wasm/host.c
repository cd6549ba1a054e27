#include "tools/page/wasm/host.h"

static void put_answer(struct sink *sink, uint8_t byte)
{
    (void)sink;
    host_write(STREAM_ANSWER, &byte, 1);
}

struct sink answer = {.overflow = put_answer};
