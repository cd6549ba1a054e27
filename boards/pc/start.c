/* Start-up, the interrupt controller, the timer and reset. */
#include "boards/pc/pc.h"

enum { PIC_COMMAND = 0x20, PIC_DATA = 0x21, SECOND_PIC = 0x80, PIC_END_OF_INTERRUPT = 0x20 };
enum { PIT_COUNTER = 0x40, PIT_MODE = 0x43, PIT_RATE_GENERATOR = 0x34, PIT_HZ = 1193182 };
enum { DELAY_PORT = 0x80, KEYBOARD_COMMAND = 0x64, PULSE_RESET = 0xFE, TICK_MS = 10 };

const char board_name[] = "pc";
static volatile unsigned milliseconds;

/* Old controllers need a pause between writes, which a write to an unused port gives. */
static void write_slowly(unsigned port, uint8_t value)
{
    port_write((uint16_t)port, value);
    port_write(DELAY_PORT, 0);
}

static void start_pic(unsigned offset, uint8_t first_vector, uint8_t cascade, unsigned enabled)
{
    write_slowly(offset + PIC_COMMAND, 0x11); /* initialise: edge-triggered, cascaded, four words */
    write_slowly(offset + PIC_DATA, first_vector);
    write_slowly(offset + PIC_DATA, cascade);
    write_slowly(offset + PIC_DATA, 0x01); /* 8086 mode */
    write_slowly(offset + PIC_DATA, (uint8_t)~enabled);
}

static void start_devices(void)
{
    enum { DIVISOR = (PIT_HZ * TICK_MS + 500) / 1000, CASCADE_IRQ = 2 };
    cpu_start();
    start_pic(0, FIRST_IRQ_VECTOR, 1 << CASCADE_IRQ,
              1 << TIMER_IRQ | 1 << KEYBOARD_IRQ | 1 << COM1_IRQ);
    start_pic(SECOND_PIC, FIRST_IRQ_VECTOR + 8, CASCADE_IRQ, 0);
    write_slowly(PIT_MODE, PIT_RATE_GENERATOR);
    write_slowly(PIT_COUNTER, DIVISOR & 0xFF);
    write_slowly(PIT_COUNTER, DIVISOR >> 8);
    serial_start();
    keyboard_start();
    interrupts_on();
}

__attribute__((used)) void pc_start(uint32_t magic, const void *information)
{
    /* Before paging hides the first page, where a loader may have put its information. */
    const char *problem = multiboot_read(magic, information);
    vga_start();
    start_devices();
    for (; problem && *problem; problem++) {
        board_serial_write((uint8_t)*problem);
        board_screen_write((uint8_t)*problem);
    }
    kernel_start();
}

__attribute__((used)) void pc_recover(const char *kind, uintptr_t address)
{
    start_devices();
    kernel_fault(kind, address);
}

__attribute__((used)) void pc_interrupt(const struct interrupt_frame *frame)
{
    if (frame->vector < FIRST_IRQ_VECTOR)
        cpu_fault(frame);
    unsigned irq = frame->vector - FIRST_IRQ_VECTOR;
    if (irq == TIMER_IRQ)
        milliseconds += TICK_MS;
    else if (irq == KEYBOARD_IRQ)
        keyboard_interrupt();
    else if (irq == COM1_IRQ)
        serial_interrupt();
    else
        return; /* spurious, and so not to be acknowledged */
    port_write(PIC_COMMAND, PIC_END_OF_INTERRUPT);
}

unsigned board_milliseconds(void)
{
    return milliseconds;
}

void board_sleep(void)
{
    /* STI takes effect after the next instruction, so no interrupt can slip in before the HLT. */
    interrupts_off();
    if (!kernel_input_arrived())
        __asm__ volatile("sti; hlt" ::: "memory");
    interrupts_on();
}

void board_reboot(void)
{
    serial_drain();
    interrupts_off();
    write_slowly(KEYBOARD_COMMAND, PULSE_RESET);
    /* Without a keyboard controller, a fault that has no handler resets the machine too. */
    static const uint16_t no_gates[3];
    for (;;)
        __asm__ volatile("lidt %0; int3" : : "m"(no_gates));
}
