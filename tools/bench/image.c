/*
 * Takes the kernel's place on netduinoplus2, to count the instructions of one run. Under QEMU's
 * -icount shift=0, TIM2 advances by one for each instruction. Time spent in the UART is left out.
 */
#include "boards/board.h"
#include "boards/cortex-m/registers.h"
#include "interp/runner.h"

#define TIM2_CNT        0x40000024U
#define REQUEST_ADDRESS 0x08080000U /* where measure.py has QEMU load it */

struct request {
    uint32_t max_steps, size;
    char name[64];
    uint8_t text[];
};

static uint8_t output[256]; /* as large as the link's */
static uint32_t uart_instructions;

static void put_serial(struct sink *sink, uint8_t byte)
{
    (void)sink;
    board_serial_write(byte);
}

static void flush_output(struct channel *channel)
{
    uint32_t start = register_read(TIM2_CNT);
    for (const uint8_t *byte = output; byte != channel->out.next && !channel->to_stderr; byte++)
        board_serial_write(*byte);
    channel->out.next = output;
    uart_instructions += register_read(TIM2_CNT) - start;
}

static void put_output(struct sink *sink, uint8_t byte)
{
    flush_output((struct channel *)sink);
    *sink->next++ = byte;
}

static int read_nothing(struct channel *channel, const uint8_t **bytes)
{
    (void)channel;
    *bytes = NULL;
    return CHANNEL_END;
}

static bool never_stop(struct channel *channel, unsigned wait_ms)
{
    (void)channel;
    (void)wait_ms;
    return false;
}

void kernel_start(void)
{
    const struct request *request = (const struct request *)(uintptr_t)REQUEST_ADDRESS;
    struct channel channel = {
        .out = {.next = output, .end = output + sizeof output, .overflow = put_output},
        .flush = flush_output,
        .read = read_nothing,
        .stop_requested = never_stop,
    };
    struct job job = {.text = request->text, .size = request->size, .memory = board_pool()};
    options_init(&job.options);
    job.options.language = language_named(language_extension(request->name));
    job.options.max_steps = request->max_steps;

    struct machine m;
    uint32_t start = register_read(TIM2_CNT);
    runner_run(&m, &job, &channel);
    uint32_t instructions = register_read(TIM2_CNT) - start - uart_instructions;

    struct sink serial = {.overflow = put_serial};
    print(&serial, "\n%llu %u %u", (unsigned long long)m.outcome.steps, (unsigned)instructions,
          m.outcome.peak_memory);
    board_reboot();
}

void kernel_fault(const char *kind, uintptr_t address)
{
    (void)kind;
    (void)address;
    board_reboot();
}

/* Nothing is received. */

unsigned kernel_input_room(void)
{
    return 0;
}

void kernel_input(uint8_t byte)
{
    (void)byte;
}

void kernel_input_lost(void)
{
}

bool kernel_input_arrived(void)
{
    return false;
}
