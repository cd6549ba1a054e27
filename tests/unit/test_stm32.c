/*
 * Starts each STM32 against a model of its clock tree, which works out the frequencies from the
 * registers. Addresses and fields here are from ST's device headers, not from the driver's.
 */
#include "boards/stm32/stm32.h"
#include "tests/support/fake_registers.h"
#include "tests/support/unit.h"

#define REG(address) (*fake_register(address))

#if USART_IRQ == 38
enum {
    IS_F4 = 1,
    RCC = 0x40023800,
    CFGR = RCC + 8,
    USART = 0x40004400,
    GPIOA = 0x40020000,
    IRQ = 38
};
enum { IS_NUCLEO = !HAS_CRYSTAL, LED = IS_NUCLEO ? 5 : 10 };
enum { HSI_HZ = 16000000, HSE_HZ = 25000000, RATED_HZ = IS_NUCLEO ? 84000000 : 168000000 };
#else
enum {
    IS_F4 = 0,
    RCC = 0x40021000,
    CFGR = RCC + 4,
    USART = 0x40013800,
    GPIOA = 0x40010800,
    IRQ = 37
};
enum { IS_NUCLEO = 0, LED = 9 };
enum { HSI_HZ = 8000000, HSE_HZ = 8000000, RATED_HZ = 24000000 };
#endif

enum { ACR = 0x40023C00, SR = USART, DR = USART + 4, BRR = USART + 8, CR1 = USART + 12 };
enum { FRAMING = 2, NOISE = 4, OVERRUN = 8, RECEIVED = 0x20 };
enum fault { HEALTHY, NO_CRYSTAL, NO_LOCK, NO_SWITCH };

static enum fault fault;

static unsigned pll_hz(void)
{
    if (!IS_F4)
        return (REG(CFGR) >> 16 & 1 ? HSE_HZ : HSI_HZ / 2) * ((REG(CFGR) >> 18 & 15) + 2);
    uint32_t pll = REG(RCC + 4);
    unsigned input = (pll >> 22 & 1 ? HSE_HZ : HSI_HZ) / (pll & 63);
    unsigned vco = input * (pll >> 6 & 511);
    assert_in_range(input, 1000000, 2000000);
    assert_in_range(vco, 192000000, 432000000);
    assert_int_equal(vco / (pll >> 24 & 15), 48000000);
    return vco / (2 * (pll >> 16 & 3) + 2);
}

static unsigned cpu_hz(void)
{
    return (REG(CFGR) >> 2 & 3) == 2 ? pll_hz() : HSI_HZ;
}

static unsigned bus_hz(unsigned bus)
{
    unsigned field = REG(CFGR) >> (IS_F4 ? 7 + 3 * bus : 5 + 3 * bus) & 7;
    return field < 4 ? cpu_hz() : cpu_hz() >> (field - 3);
}

static bool is_clocked(uint32_t address)
{
    if (address - GPIOA < 0x400)
        return IS_F4 ? REG(RCC + 0x30) & 1 : REG(RCC + 0x18) >> 2 & 1;
    if (address - GPIOA - 0x400 < 0x400 && IS_F4)
        return REG(RCC + 0x30) & 2;
    if (address - GPIOA - 0x800 < 0x400 && !IS_F4)
        return REG(RCC + 0x18) & 0x10;
    if (address - USART < 0x400)
        return IS_F4 ? REG(RCC + 0x40) >> 17 & 1 : REG(RCC + 0x18) >> 14 & 1;
    return true;
}

void chip_on_write(uint32_t address, uint32_t old_value)
{
    (void)old_value;
    assert_true(is_clocked(address));
    bool crystal = REG(RCC) >> 16 & 1 && fault != NO_CRYSTAL && !IS_NUCLEO;
    bool from_hsi = IS_F4 && !(REG(RCC + 4) >> 22 & 1);
    bool locked = REG(RCC) >> 24 & 1 && (crystal || from_hsi) && fault != NO_LOCK;
    REG(RCC) =
        (REG(RCC) & ~(1U << 17 | 1U << 25)) | (uint32_t)crystal << 17 | (uint32_t)locked << 25;
    bool on_pll = (REG(CFGR) & 3) == 2 && locked && fault != NO_SWITCH;
    REG(CFGR) = (REG(CFGR) & ~12U) | (on_pll ? 8 : 0);

    /* The limits hold at every moment, not just at the end. */
    assert_true(cpu_hz() <= RATED_HZ);
    if (IS_F4) {
        assert_true(cpu_hz() <= 30000000 * ((REG(ACR) & 7) + 1));
        assert_true(bus_hz(1) <= 42000000 && bus_hz(2) <= 84000000);
    }
}

void chip_on_read(uint32_t address)
{
    if (address == DR)
        REG(SR) &= ~(uint32_t)(RECEIVED | OVERRUN | NOISE | FRAMING);
}

static void start(enum fault with)
{
    fault = with;
    fake_registers_reset();
    REG(RCC) = 0x83;
    if (IS_F4) {
        REG(RCC + 4) = 0x24003010;
        REG(GPIOA) = 0xA8000000;
    } else {
        REG(GPIOA + 4) = 0x44444444;
    }
    chip_start();
}

static void check_rates(unsigned expected_hz)
{
    assert_int_equal(cpu_hz(), expected_hz);
    assert_in_range(bus_hz(IS_F4 ? 1 : 2) / REG(BRR), 115200 - 1152, 115200 + 1152);
    assert_int_equal(REG(0xE000E014) + 1, expected_hz / 100);
    assert_int_equal(REG(0xE000E010), 7);
}

TEST(reaches_the_rated_speed)
{
    start(HEALTHY);
    check_rates(RATED_HZ);
    if (IS_F4)
        assert_int_equal(REG(RCC + 4) >> 28, 2); /* reserved bits */
}

TEST(keeps_the_baud_rate_when_a_clock_fails)
{
    for (enum fault with = IS_NUCLEO ? NO_LOCK : NO_CRYSTAL; with <= NO_SWITCH; with++) {
        start(with);
        check_rates(HSI_HZ);
        assert_int_equal(REG(RCC), 0x83);
    }
}

TEST(connects_the_pins_and_leaves_the_others)
{
    start(HEALTHY);
    if (IS_F4) {
        assert_int_equal(REG(GPIOA), 0xA80000A0 | 1 << 2 * LED);
        /* The Netduino's header power. */
        assert_int_equal(REG(GPIOA + 0x400), IS_NUCLEO ? 0 : 1 << 4);
        assert_int_equal(REG(GPIOA + 0x418), IS_NUCLEO ? 0 : 1 << 2);
        assert_int_equal(REG(GPIOA + 0x20), 0x7700);
        assert_int_equal(REG(GPIOA + 0x0C) >> 6 & 3, 1);
    } else {
        assert_int_equal(REG(GPIOA + 4), 0x444448A4);
        assert_int_equal(REG(GPIOA + 0x10), 1 << 10);
        assert_int_equal(REG(GPIOA + 0x804), 0x20);
    }
    assert_int_equal(REG(0xE0042004), 1);
    assert_int_equal(REG(CR1), 0x202C);
    assert_int_equal(REG(0xE000E104), 1 << (IRQ - 32));
}

static void receive(uint32_t status, uint8_t byte)
{
    REG(SR) = status;
    REG(DR) = byte;
    stm32_serial_interrupt();
}

TEST(reports_and_clears_receive_errors)
{
    start(HEALTHY);
    receive(RECEIVED, 'a');
    assert_int_equal(fake_kernel.losses, 0);
    receive(RECEIVED | OVERRUN, 'b');
    receive(RECEIVED | FRAMING, 'x');
    receive(OVERRUN, 'x');
    assert_int_equal(REG(SR), 0);
    assert_int_equal(fake_kernel.losses, 3);
    assert_string_equal((char *)fake_kernel.received, "ab");
}

TEST(leaves_the_byte_in_the_uart_when_there_is_no_room)
{
    start(HEALTHY);
    fake_kernel.room = 0;
    receive(RECEIVED, 'a');
    assert_int_equal(REG(SR), RECEIVED);
    assert_int_equal(REG(0xE000E184), 1 << (IRQ - 32));
}

RUN_TESTS(cmocka_unit_test(reaches_the_rated_speed),
          cmocka_unit_test(keeps_the_baud_rate_when_a_clock_fails),
          cmocka_unit_test(connects_the_pins_and_leaves_the_others),
          cmocka_unit_test(reports_and_clears_receive_errors),
          cmocka_unit_test(leaves_the_byte_in_the_uart_when_there_is_no_room))
