/* Raspberry Pi Pico: the order of start-up, the stack guard, the LED, resets, and two consoles. */
#include "boards/board.h"
#include "boards/pico/rp2040.h"
#include "boards/pico/usb.h"
#include "kernel/command.h"

#define PSM_WDSEL           0x40010008U /* what the watchdog resets */
#define ALL_BUT_OSCILLATORS 0x0001FFFCU
#define WATCHDOG_CTRL       0x40058000U
#define WATCHDOG_TRIGGER    (1U << 31)

#define MPU_CTRL 0xE000ED94U
#define MPU_RBAR 0xE000ED9CU
#define MPU_RASR 0xE000EDA0U

#define MPU_ON_OVER_DEFAULT_MAP 5U
#define RBAR_REGION_0           (1U << 4)
#define RASR_NO_ACCESS(bits)    (1U << 28 | ((bits)-1U) << 1 | 1U) /* to 2^bits bytes */

#define RAM_START   0x20000000U
#define SYSTICK_RUN 7U /* enabled, with its interrupt, on the CPU's clock */

enum { GUARD_BITS = 24 };

const char board_name[] = "pico";

CHIP_VECTORS chip_vectors[] = {[USB_IRQ] = usb_interrupt, [UART0_IRQ] = uart_interrupt};

/* Below the stack is the flash interface's range, which is not promised to fault by itself. */
static void guard_stack(void)
{
    register_write(MPU_RBAR, (RAM_START - (1U << GUARD_BITS)) | RBAR_REGION_0);
    register_write(MPU_RASR, RASR_NO_ACCESS(GUARD_BITS));
    register_write(MPU_CTRL, MPU_ON_OVER_DEFAULT_MAP);
    __asm__ volatile("dsb; isb" ::: "memory");
}

/* A voltage between the rails, such as the Pico's own on GP29, leaks through a digital input. */
static void disconnect_analogue_pins(void)
{
    for (unsigned pin = FIRST_ADC_PIN; pin <= LAST_ADC_PIN; pin++)
        register_write(CLEAR_BITS(GPIO_PAD(pin)), PAD_INPUT_ENABLE);
}

void chip_start(void)
{
    guard_stack();
    clocks_start();
    blocks_restart(BLOCK_IO_BANK0 | BLOCK_PADS_BANK0 | BLOCK_SYSINFO | BLOCK_UART0 | BLOCK_USB);
    disconnect_analogue_pins();
    register_write(SIO_OE_SET, 1U << LED_PIN);
    register_write(GPIO_CTRL(LED_PIN), FUNCTION_SIO);
    flash_start();
    flash_read_id(usb_serial_number);
    uart_start();
    usb_start();

    register_write(SYST_RVR, CPU_HZ / 1000 * TICK_MS - 1);
    register_write(SYST_CVR, 0);
    register_write(SYST_CSR, SYSTICK_RUN);
}

void chip_set_led(bool lit)
{
    register_write(lit ? SIO_OUT_SET : SIO_OUT_CLR, 1U << LED_PIN);
}

/* UART0 would hold USB to its own pace, so it is left out until somebody types on it. */
void board_serial_write(uint8_t byte)
{
    static const char notice[] = "<output goes to USB; press a key to see it here too>\r\n";
    static bool uart_left_out;
    usb_serial_write(byte);

    bool was_left_out = uart_left_out;
    uart_left_out = usb_serial_has_reader() && !uart_is_in_use();
    if (!uart_left_out)
        uart_write(byte);
    else if (!was_left_out)
        for (const char *c = notice; *c != '\0'; c++)
            uart_write((uint8_t)*c);
}

/* USB looks for room by itself, in every frame. */
void board_serial_resume(void)
{
    nvic_enable(UART0_IRQ);
}

void chip_drain_serial(void)
{
    uart_drain();
    usb_serial_drain();
}

/* SYSRESETREQ would reset only this core. */
void chip_reset(void)
{
    register_write(PSM_WDSEL, ALL_BUT_OSCILLATORS);
    register_write(WATCHDOG_CTRL, WATCHDOG_TRIGGER);
    for (;;)
        continue;
}

static void enter_bootloader(char *const *words)
{
    (void)words;
    chip_drain_serial();
    pico_enter_bootsel();
}

const struct command board_command = {
    .name = "bootloader",
    .action = enter_bootloader,
    .summary = HELP_MESSAGE("become the drive RPI-RP2, to take a .uf2"),
};
