/* The 8259 interrupt controllers, sleep, and polling in case an interrupt never comes. */
#include "boards/pc/apic.h"
#include "boards/pc/screen.h"

enum { PIC_COMMAND = 0x20, PIC_DATA = 0x21, SECOND_PIC = 0x80, PIC_END_OF_INTERRUPT = 0x20 };
enum { CASCADE_IRQ = 2, PIC_IRQS = 8, FIRST_TICK_MS = 250 };

static volatile bool ticking;

static void start_pic(unsigned offset, uint8_t first_vector, uint8_t cascade, unsigned enabled)
{
    port_write_slowly(offset + PIC_COMMAND, 0x11); /* begin: edge-triggered, cascaded */
    port_write_slowly(offset + PIC_DATA, first_vector);
    port_write_slowly(offset + PIC_DATA, cascade);
    port_write_slowly(offset + PIC_DATA, 0x01); /* 8086 mode */
    port_write_slowly(offset + PIC_DATA, (uint8_t)~enabled);
}

/* The 8259 reaches the CPU by the local APIC's first pin, which UEFI firmware leaves masked. */
static void route_through_apic(void)
{
    enum {
        APIC_ON = 1 << 8,
        FROM_THE_8259 = 7 << 8,
        MASKED = 1 << 16,
        UNUSED_VECTOR = VECTORS - 1
    };
    apic_write(APIC_TIMER, MASKED | UNUSED_VECTOR); /* the firmware's own tick has no gate here */
    apic_write(APIC_TASK_PRIORITY, 0);
    apic_write(APIC_SPURIOUS, APIC_ON | UNUSED_VECTOR);
    apic_write(APIC_LINT0, FROM_THE_8259);
}

void interrupts_start(void)
{
    start_pic(0, FIRST_IRQ_VECTOR, 1 << CASCADE_IRQ,
              1 << TIMER_IRQ | 1 << KEYBOARD_IRQ | 1 << CASCADE_IRQ | 1 << COM1_IRQ);
    start_pic(SECOND_PIC, FIRST_IRQ_VECTOR + PIC_IRQS, CASCADE_IRQ, 1 << (RTC_IRQ - PIC_IRQS));
    if (apic_find())
        route_through_apic();
}

bool interrupts_arrive(void)
{
    for (unsigned start = board_milliseconds(); board_milliseconds() - start < FIRST_TICK_MS;)
        if (ticking)
            break;
    return ticking;
}

/* Interrupts come on an edge, so a device that has lost one would never be heard again. */
static void take_input(void)
{
    keyboard_interrupt();
    serial_interrupt();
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
    } else if (irq < PIC_IRQS && irq != KEYBOARD_IRQ && irq != COM1_IRQ) {
        return; /* spurious, and so not to be acknowledged by the controller that made it up */
    }
    take_input();
    port_write(PIC_COMMAND, PIC_END_OF_INTERRUPT);

    if (irq != TIMER_IRQ && irq != RTC_IRQ)
        return;
    ticking = true;
    if (screen_claim_if_overdue()) {
        interrupts_on();
        screen_paint();
        interrupts_off();
    }
}

/* Stands in for the tick. */
static void poll(void)
{
    interrupts_off();
    clock_poll();
    take_input();
    interrupts_on();
    if (screen_claim_if_overdue())
        screen_paint();
}

unsigned board_milliseconds(void)
{
    if (!ticking)
        poll();
    return clock_milliseconds();
}

void board_sleep(void)
{
    screen_paint();
    if (!ticking) {
        poll();
        return;
    }
    /* STI takes effect after the next instruction, so no interrupt can slip in before the HLT. */
    interrupts_off();
    if (!kernel_input_arrived())
        __asm__ volatile("sti; hlt" ::: "memory");
    interrupts_on();
}
