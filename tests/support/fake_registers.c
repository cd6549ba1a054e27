#include "tests/support/fake_registers.h"

#include <stdlib.h>

enum { MOST_REGISTERS = 256 };

struct fake_kernel fake_kernel;

static struct {
    uint32_t address, value;
} registers[MOST_REGISTERS];
static unsigned register_count;

void fake_registers_reset(void)
{
    register_count = 0;
    fake_kernel = (struct fake_kernel){.room = sizeof fake_kernel.received};
}

uint32_t *fake_register(uint32_t address)
{
    for (unsigned i = 0; i < register_count; i++)
        if (registers[i].address == address)
            return &registers[i].value;
    if (register_count == MOST_REGISTERS)
        abort();
    registers[register_count].address = address;
    registers[register_count].value = 0;
    return &registers[register_count++].value;
}

uint32_t register_read(uint32_t address)
{
    uint32_t value = *fake_register(address);
    chip_on_read(address);
    return value;
}

void register_write(uint32_t address, uint32_t value)
{
    uint32_t old_value = *fake_register(address);
    *fake_register(address) = value;
    chip_on_write(address, old_value);
}

unsigned kernel_input_room(void)
{
    return fake_kernel.room;
}

void kernel_input(uint8_t byte)
{
    fake_kernel.room--;
    fake_kernel.received[fake_kernel.count++] = byte;
}

void kernel_input_lost(void)
{
    fake_kernel.losses++;
}

void cortex_m_tick(void)
{
    fake_kernel.ticks++;
}
