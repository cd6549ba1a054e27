#include "kernel/console/input.h"

#include "boards/board.h"
#include "kernel/link/frame.h"

enum {
    /* How long a program may leave the ring full before we drop type-ahead to look behind it. */
    PATIENCE_MS = 1000,
    QUIET_MS = 200,
};

/* The indexes wrap by themselves. One slot stays unwritten: it keeps the byte last taken. */
static volatile struct {
    uint8_t head; /* moved by the interrupt handlers, and by us only when they have no room */
    uint8_t tail;
    bool lost, arrived, throttled;
    uint8_t bytes[256];
} ring;

enum stop { NO_STOP, CTRL_C, LINK };

static struct {
    uint8_t scanned; /* bytes after the tail that are known to hold no stop */
    enum stop stop;
    unsigned changed_ms; /* when a byte was last taken or scanned */
    uint32_t recent;
} reader;

static uint8_t waiting(void)
{
    return (uint8_t)(ring.head - ring.tail);
}

unsigned kernel_input_room(void)
{
    unsigned room = UINT8_MAX - waiting();
    if (room == 0)
        ring.throttled = true;
    return room;
}

void kernel_input(uint8_t byte)
{
    ring.bytes[ring.head] = byte;
    ring.head++;
    ring.arrived = true;
}

void kernel_input_lost(void)
{
    ring.lost = true;
}

bool kernel_input_arrived(void)
{
    bool arrived = ring.arrived;
    ring.arrived = false;
    return arrived;
}

/* Offset -1 is the byte last taken. */
static uint8_t peek(int offset)
{
    return ring.bytes[(uint8_t)(ring.tail + offset)];
}

static void unthrottle(void)
{
    if (ring.throttled) {
        ring.throttled = false;
        board_serial_resume();
    }
}

static void take(uint8_t count)
{
    ring.tail = (uint8_t)(ring.tail + count);
    reader.scanned = reader.scanned > count ? (uint8_t)(reader.scanned - count) : 0;
    reader.changed_ms = board_milliseconds();
    unthrottle();
}

static bool wait_for_byte(unsigned timeout_ms)
{
    for (unsigned start = board_milliseconds(); waiting() == 0; board_sleep())
        if (timeout_ms != INPUT_FOREVER && board_milliseconds() - start >= timeout_ms)
            return false;
    return true;
}

int input_byte(unsigned timeout_ms)
{
    if (!wait_for_byte(timeout_ms))
        return KEY_TIMEOUT;
    uint8_t byte = peek(0);
    take(1);
    reader.recent = reader.recent << 8 | byte;
    return byte;
}

int input_peek(unsigned offset, unsigned timeout_ms)
{
    return wait_for_byte(timeout_ms) && offset < waiting() ? peek((int)offset) : KEY_TIMEOUT;
}

unsigned input_backlog(void)
{
    return waiting();
}

uint32_t input_recent(void)
{
    return reader.recent;
}

int input_key(unsigned timeout_ms)
{
    while (reader.stop != LINK) {
        uint8_t previous = peek(-1);
        int byte = input_byte(timeout_ms);
        if (byte == FRAME_START && previous == FRAME_ESCAPE)
            reader.stop = LINK;
        else if (byte != '\n' || previous != '\r')
            return byte == '\r' ? '\n' : byte;
    }
    return KEY_LINK;
}

void input_drain(void)
{
    while (input_key(QUIET_MS) >= 0)
        continue;
    ring.lost = false;
}

static enum stop stop_at(int offset)
{
    if (peek(offset) == CTRL('C'))
        return CTRL_C;
    return peek(offset) == FRAME_START && peek(offset - 1) == FRAME_ESCAPE ? LINK : NO_STOP;
}

/* The last byte stays, since it may be the first half of a frame start. */
static void drop_type_ahead(void)
{
    ring.bytes[ring.tail] = peek(UINT8_MAX - 1);
    reader.scanned = 1;
    ring.head = (uint8_t)(ring.tail + 1);
    ring.lost = true;
    unthrottle();
}

static void age_type_ahead(unsigned quiet_ms)
{
    volatile uint8_t *last = &ring.bytes[(uint8_t)(ring.tail + reader.scanned - 1)];
    if (reader.scanned == UINT8_MAX) {
        if (quiet_ms >= PATIENCE_MS)
            drop_type_ahead();
    } else if (*last == KEY_ESCAPE && quiet_ms >= ESCAPE_MS) {
        /* Its reader will not see this silence, so it becomes a key that starts nothing. */
        *last = '\0';
    }
}

bool input_stop_pending(void)
{
    /* Always, since a board that must poll for input does it here. */
    unsigned now = board_milliseconds();
    while (reader.stop == NO_STOP && reader.scanned < waiting()) {
        reader.changed_ms = now;
        reader.stop = stop_at(reader.scanned++);
        if (reader.stop != NO_STOP) {
            take(reader.scanned);
            ring.lost = false;
        }
    }
    if (reader.scanned > 0)
        age_type_ahead(now - reader.changed_ms);
    return reader.stop != NO_STOP;
}

unsigned input_before_stop(void)
{
    return input_stop_pending() ? 0 : reader.scanned;
}

bool input_take_stop(void)
{
    bool pending = input_stop_pending();
    if (reader.stop == CTRL_C)
        reader.stop = NO_STOP;
    return pending;
}

bool input_wait_for_stop(unsigned wait_ms)
{
    for (unsigned start = board_milliseconds(); !input_take_stop(); board_sleep())
        if (board_milliseconds() - start >= wait_ms)
            return false;
    return true;
}

bool input_link_calling(void)
{
    return reader.stop == LINK;
}

bool input_is_damaged(void)
{
    return ring.lost;
}

void input_reset(void)
{
    reader.stop = NO_STOP;
    ring.lost = false;
}
