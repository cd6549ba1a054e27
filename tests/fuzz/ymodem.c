/* The input is a series of moves: a kind, a length, and that many bytes. */
#include "kernel/store/store.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/ymodem_sender.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    store_mount();
    fake_board_reset();
    fake_type("recv\r");
    for (const uint8_t *end = data + size; end - data >= 2;) {
        unsigned kind = data[0] % 8;
        unsigned length = smaller(data[1], (unsigned)(end - data - 2));
        if (kind < 6)
            send_packet((uint8_t)(data[0] / 8), data + 2, length, kind == 5);
        else if (kind == 6)
            send_end_of_file();
        else
            sink_bytes(&fake_line, data + 2, length);
        data += 2 + length;
    }
    fake_board_run();
    require(store_usage().used <= FAKE_POOL);
    return 0;
}
