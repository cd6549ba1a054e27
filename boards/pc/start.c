/* Start-up and reset. */
#include "boards/pc/paging.h"
#include "boards/pc/screen.h"

enum { KEYBOARD_COMMAND = 0x64, PULSE_RESET = 0xFE };

const char board_name[] = "pc";

static void start_devices(void)
{
    cpu_start();
    interrupts_start();
    clock_start();
    serial_start();
    interrupts_on();
}

static void show(const char *text)
{
    while (*text != '\0')
        board_screen_write((uint8_t)*text++);
}

static void warn(const char *text)
{
    show(text);
    while (*text != '\0')
        board_serial_write((uint8_t)*text++);
}

static void explain_missing_keyboard(enum keyboard_state state)
{
    show(state == KEYBOARD_SILENT
             ? "No keyboard answers at the PS/2 socket.\r\n"
             : "This PC has no PS/2 keyboard controller, so its keyboard will not work here.\r\n");
    show(serial_is_present()
             ? "Type on the serial port instead: COM1, 115200 baud, 8N1.\r\n"
             : "The other way in is the serial port COM1, which it also lacks.\r\n");
    show("For a USB keyboard, boot the stick tapedeck.img under 64-bit UEFI.\r\n");
}

static void start_screen(struct framebuffer *framebuffer)
{
    if (framebuffer)
        framebuffer->pixels =
            paging_open_window(framebuffer->address, framebuffer->pitch * framebuffer->height);
    terminal_start(framebuffer);
}

__attribute__((used)) void pc_start(uint32_t magic, const void *information)
{
    /* Before paging hides the first page, where a loader may have put its information. */
    const char *problem = multiboot_read(magic, information);
    struct framebuffer *framebuffer = multiboot_framebuffer();
    if (framebuffer)
        paging_expect(framebuffer->address + (uint64_t)framebuffer->pitch * framebuffer->height -
                      1);
    start_devices();
    start_screen(framebuffer);
    enum keyboard_state keyboard = keyboard_start();
    if (keyboard != KEYBOARD_READY)
        explain_missing_keyboard(keyboard);
    if (!interrupts_arrive())
        warn("warning: no 8259 interrupt controller or timer answers, so input is polled\r\n");
    if (problem)
        warn(problem);
    kernel_start();
}

__attribute__((used)) void pc_recover(const char *kind, uintptr_t address)
{
    screen_recover();
    start_devices();
    kernel_fault(kind, address);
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
