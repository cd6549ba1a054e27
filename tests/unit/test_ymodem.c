/* recv, against senders that answer, on a line with one fault. EVERY_VALUE=1 tries more of them. */
#include "kernel/link/frame.h"
#include "kernel/store/programs.h"
#include "kernel/ymodem/packet.h"
#include "tests/support/sender_model.h"
#include "tests/support/session.h"

/* Blocks 1 to 4, since a block that loses its first byte starts with its number. */
static uint8_t short_blocks[4 * SHORT_BLOCK - 9];
/* It starts with a short block's worth of zeros, whose CRC is zero too. */
static uint8_t long_block[LONG_BLOCK - 1];

static const struct file batch[] = {
    {"a", short_blocks, sizeof short_blocks},
    {"empty.8", short_blocks, 0},
    {"long.8", long_block, sizeof long_block},
    {0},
};
static const struct file *const one_file = batch + 2;

static const uint8_t meaningful[] = {
    0, SOH, STX, 3, EOT, ACK, '\b', '\n', NAK, CAN, WANT_CRC, FRAME_ESCAPE, FRAME_START, 0xFF,
};

static int fill_files(void **state)
{
    (void)state;
    static const uint8_t traps[] = {FRAME_ESCAPE, FRAME_START, 'H', 3,    EOT, FRAME_ESCAPE,
                                    FRAME_END,    SOH,         1,   0xFE, CAN, CAN};
    for (unsigned i = 0; i < sizeof short_blocks; i++)
        short_blocks[i] = traps[i % sizeof traps];
    for (unsigned i = SHORT_BLOCK + 2; i < sizeof long_block; i++)
        long_block[i] = traps[i % sizeof traps];
    return 0;
}

static struct sending sending_by(enum sender_kind kind)
{
    return (struct sending){.kind = kind, .files = kind == TIO ? one_file : batch};
}

static bool all_are_stored(const struct file *files)
{
    struct sink nowhere = {0};
    struct file stored;
    for (const struct file *file = files; file->name; file++)
        if (programs_find(file->name, &stored, &nowhere) != ORIGIN_STORE ||
            stored.size != file->size || memcmp(stored.bytes, file->bytes, file->size) != 0)
            return false;
    return true;
}

/* Nothing may be left for the shell, which would show it before the Ctrl-C that ends the run. */
static void check_recovery(const struct sending *sending)
{
    start_afresh(false);
    sender_run(sending);
    char ending[64];
    snprintf(ending, sizeof ending, "files stored: %u\r\ntapedeck> ^C",
             sending->files == batch ? 3 : 1);
    const struct fault *fault = &sending->fault;
    if (!sender_report.succeeded || !all_are_stored(sending->files) ||
        !strstr(fake_output, ending) || strstr(fake_output, "error"))
        fail_msg("sender %d, fault %d with 0x%X at %u %s:\n%s", sending->kind, fault->kind,
                 fault->value, fault->position, fault->to_sender ? "back" : "out", fake_output);
}

static void check_fault(struct sending sending, struct fault fault)
{
    sending.fault = fault;
    check_recovery(&sending);
}

static void try_faults_at(const struct sending *sending, bool to_sender, unsigned position,
                          bool matters)
{
    bool every_value = matters && getenv("EVERY_VALUE");
    unsigned values = every_value ? 256 : matters ? sizeof meaningful : 1;
    check_fault(*sending, (struct fault){LOSE, to_sender, position, 0});
    for (unsigned i = 0; i < (matters ? 8 : 1); i++)
        check_fault(*sending, (struct fault){FLIP, to_sender, position, 1U << (position + i) % 8});
    for (unsigned i = 0; i < values; i++) {
        unsigned value = every_value ? i : meaningful[(position + i) % sizeof meaningful];
        check_fault(*sending, (struct fault){ADD, to_sender, position, value});
        if (matters)
            check_fault(*sending, (struct fault){REPLACE, to_sender, position, value});
    }
}

/* Elsewhere, the CRC treats all values alike. */
static bool is_near_an_edge(const struct sender_report *clean, unsigned position)
{
    for (unsigned i = 0; i < clean->packets; i++)
        if (position + 3 >= clean->starts[i] && position <= clean->starts[i] + 3)
            return true;
    return position + 3 >= clean->sent;
}

TEST(any_one_fault_on_the_way_to_the_board_is_mended)
{
    for (enum sender_kind kind = LRZSZ; kind <= TIO; kind++) {
        const struct sending sending = sending_by(kind);
        check_recovery(&sending);
        const struct sender_report clean = sender_report;
        for (unsigned position = 0; position < clean.sent; position++)
            try_faults_at(&sending, false, position, is_near_an_edge(&clean, position));
    }
}

/* But for the very last ACK, which nothing can confirm. */
TEST(any_one_fault_on_the_way_back_is_mended)
{
    for (enum sender_kind kind = LRZSZ; kind <= TIO; kind++) {
        const struct sending sending = sending_by(kind);
        check_recovery(&sending);
        unsigned replies = sender_report.heard - (kind == LRZSZ);
        for (unsigned position = 0; position < replies; position++)
            try_faults_at(&sending, true, position, true);
    }
}

TEST(a_sender_may_pause_before_any_packet)
{
    const struct sending sending = sending_by(LRZSZ);
    check_recovery(&sending);
    const struct sender_report clean = sender_report;
    for (unsigned i = 1; i < clean.packets; i++)
        for (unsigned pause_ms = 1100; pause_ms < 40000; pause_ms *= 2)
            check_fault(sending, (struct fault){PAUSE, false, clean.starts[i], pause_ms});
}

TEST(tio_is_not_kept_waiting_whatever_it_discards)
{
    struct sending sending = sending_by(TIO);
    for (; sending.flushed <= LONG_BLOCK + 5; sending.flushed++) {
        check_recovery(&sending);
        assert_in_range(sender_report.prompt_ms - sender_report.ended_ms, 0, 3700);
    }
}

#define WITH_FILES(test) cmocka_unit_test_setup(test, fill_files)

RUN_TESTS(WITH_FILES(any_one_fault_on_the_way_to_the_board_is_mended),
          WITH_FILES(any_one_fault_on_the_way_back_is_mended),
          WITH_FILES(a_sender_may_pause_before_any_packet),
          WITH_FILES(tio_is_not_kept_waiting_whatever_it_discards))
