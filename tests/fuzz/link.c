/* The input is a series of requests: type, length, payload. A type that is no letter is noise. */
#include "kernel/link/frame.h"
#include "kernel/store/store.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/fake_board.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    uint8_t sequence = 0;
    store_mount();
    fake_board_reset();
    frame_write(&fake_line, REQUEST_HELLO, sequence, &(struct hello){0}, sizeof(struct hello));
    for (const uint8_t *end = data + size; end - data >= 2;) {
        unsigned length = smaller(data[1], (unsigned)(end - data - 2));
        /* A lower-case type repeats the sequence number. */
        sequence = (uint8_t)(sequence + (data[0] < 'a'));
        if (data[0] >= 'A' && data[0] <= 'z')
            frame_write(&fake_line, data[0] & 0xDF, sequence, data + 2, length);
        else
            sink_bytes(&fake_line, data + 2, length);
        data += 2 + length;
    }
    fake_board_run();
    return 0;
}
