/* Start-up, the interrupt controller, sleep and reset. */
#include "boards/pc/paging.h"
#include "boards/pc/screen.h"

enum { PIC_COMMAND = 0x20, PIC_DATA = 0x21, SECOND_PIC = 0x80, PIC_END_OF_INTERRUPT = 0x20 };
enum { CASCADE_IRQ = 2, PIC_IRQS = 8, KEYBOARD_COMMAND = 0x64, PULSE_RESET = 0xFE };

const char board_name[] = "pc";

static void start_pic(unsigned offset, uint8_t first_vector, uint8_t cascade, unsigned enabled)
{
    port_write_slowly(offset + PIC_COMMAND, 0x11); /* begin: edge-triggered, cascaded */
    port_write_slowly(offset + PIC_DATA, first_vector);
    port_write_slowly(offset + PIC_DATA, cascade);
    port_write_slowly(offset + PIC_DATA, 0x01); /* 8086 mode */
    port_write_slowly(offset + PIC_DATA, (uint8_t)~enabled);
}

static void start_devices(void)
{
    cpu_start();
    start_pic(0, FIRST_IRQ_VECTOR, 1 << CASCADE_IRQ,
              1 << TIMER_IRQ | 1 << KEYBOARD_IRQ | 1 << CASCADE_IRQ | 1 << COM1_IRQ);
    start_pic(SECOND_PIC, FIRST_IRQ_VECTOR + PIC_IRQS, CASCADE_IRQ, 1 << (RTC_IRQ - PIC_IRQS));
    clock_start();
    serial_start();
    keyboard_start();
    interrupts_on();
}

static void show(const char *text)
{
    while (*text != '\0')
        board_screen_write((uint8_t)*text++);
}

static void explain_missing_keyboard(void)
{
    show("This PC has no PS/2 keyboard controller, so its keyboard will not work here.\r\n");
    show(serial_is_present()
             ? "Type on the serial port instead: COM1, 115200 baud, 8N1.\r\n"
             : "The other way in is the serial port COM1, which it also lacks.\r\n");
}

__attribute__((used)) void pc_start(uint32_t magic, const void *information)
{
    /* Before paging hides the first page, where a loader may have put its information. */
    const char *problem = multiboot_read(magic, information);
    const struct framebuffer *framebuffer = multiboot_framebuffer();
    if (framebuffer)
        paging_expect(framebuffer->address + (uint64_t)framebuffer->pitch * framebuffer->height -
                      1);
    start_devices();
    terminal_start(framebuffer);
    if (!keyboard_is_present())
        explain_missing_keyboard();
    for (; problem && *problem; problem++) {
        board_serial_write((uint8_t)*problem);
        board_screen_write((uint8_t)*problem);
    }
    kernel_start();
}

__attribute__((used)) void pc_recover(const char *kind, uintptr_t address)
{
    screen_recover();
    start_devices();
    kernel_fault(kind, address);
}

__attribute__((used)) void pc_interrupt(const struct interrupt_frame *frame)
{
    if (frame->vector < FIRST_IRQ_VECTOR)
        cpu_fault(frame);
    unsigned irq = frame->vector - FIRST_IRQ_VECTOR;
    if (irq == TIMER_IRQ) {
        clock_pit_interrupt();
    } else if (irq == RTC_IRQ) {
        clock_rtc_interrupt();
        port_write(SECOND_PIC + PIC_COMMAND, PIC_END_OF_INTERRUPT);
    } else if (irq == KEYBOARD_IRQ) {
        keyboard_interrupt();
    } else if (irq == COM1_IRQ) {
        serial_interrupt();
    } else if (irq < PIC_IRQS) {
        return; /* spurious, and so not to be acknowledged by the controller that made it up */
    }
    port_write(PIC_COMMAND, PIC_END_OF_INTERRUPT);

    if ((irq == TIMER_IRQ || irq == RTC_IRQ) && screen_claim_if_overdue()) {
        interrupts_on();
        screen_paint();
        interrupts_off();
    }
}

void board_sleep(void)
{
    screen_paint();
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
    clock_stop();
    port_write_slowly(KEYBOARD_COMMAND, PULSE_RESET);
    /* Without a keyboard controller, a fault that has no handler resets the machine too. */
    static const uint16_t no_gates[3];
    for (;;)
        __asm__ volatile("lidt %0; int3" : : "m"(no_gates));
}
