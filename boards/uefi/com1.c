/*
 * Takes COM1 from the firmware, for the PC's own driver. The port holds only 1.4 ms of input, and a
 * call into the firmware can take longer, so it gets an interrupt, by way of the I/O APIC.
 */
#include "boards/pc/apic.h"
#include "boards/uefi/uefi.h"

enum { SELECT = 0, WINDOW = 4, VERSION = 0x01, FIRST_REDIRECTION = 0x10, LAST_APIC_ID = 0xFE };

static volatile uint32_t *const io_apic = (volatile uint32_t *)0xFEC00000;
static EFI_GUID serial_protocol = EFI_SERIAL_IO_PROTOCOL_GUID;

extern const uint8_t uefi_com1_entry[];

/* Its terminal would take some of the bytes, and hand them over late. */
static void disconnect_firmware_terminals(void)
{
    EFI_HANDLE ports[MOST_HANDLES];
    for (unsigned i = firmware_handles(&serial_protocol, ports); i > 0; i--)
        firmware->BootServices->DisconnectController(ports[i - 1], NULL, NULL);
}

static void route_interrupt(void)
{
    io_apic[SELECT] = VERSION;
    if (io_apic[WINDOW] == UINT32_MAX || !apic_find() || apic_id() > LAST_APIC_ID)
        return;
    io_apic[SELECT] = FIRST_REDIRECTION + 2 * COM1_IRQ + 1;
    io_apic[WINDOW] = apic_id() << 24;
    io_apic[SELECT] = FIRST_REDIRECTION + 2 * COM1_IRQ;
    io_apic[WINDOW] = cpu_add_interrupt(uefi_com1_entry); /* unmasked, on a rising edge */
}

void com1_start(void)
{
    disconnect_firmware_terminals();
    interrupts_off();
    serial_start();
    if (serial_is_present())
        route_interrupt();
    interrupts_on();
    /* Undoes the firmware's colours. An emulator's host also knows by this that we have started. */
    for (const char *c = "\033[m"; *c != '\0'; c++)
        board_serial_write((uint8_t)*c);
}

__attribute__((used)) void com1_interrupt(void)
{
    serial_interrupt();
    apic_write(APIC_END_OF_INTERRUPT, 0);
}
