"""The nRF's and STM32's real binaries in Unicorn, with models of their pins and timers.

Time is the model's own, so what it measures does not depend on this machine. Addresses and fields
are from the vendors' device headers.
"""
import struct
from collections import defaultdict

import unicorn
from harness import BUILD, PROMPT
from unicorn import arm_const as arm

RAM, RETURN = 0x20000000, 0x1FFF0000
SLICE, SLICE_US = 800, 50  # 16 million instructions a second, as on the slowest board
WFI = b"\x30\xbf"


class Chip:
    """A pin's state is 0 or 1 for an output, and for an input ^ if it is pulled up and else -."""

    def __init__(self, name, image=None):
        self.name, self.now, self.output, self.typed = name, 0, b"", b""
        self.outside = {}  # the levels that something else holds pins at
        self.changes = []  # each is a time, a pin and its new state
        self.kept, self.resets = {}, -1
        self.cpu = unicorn.Uc(unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB | unicorn.UC_MODE_MCLASS)
        for start, size in [(self.flash, 1 << 20), (RAM, 1 << 17), (RETURN, 1024)]:
            self.cpu.mem_map(start, size)
        firmware = (image or BUILD / name / "tapedeck.bin").read_bytes()
        self.cpu.mem_write(self.flash, firmware.ljust(1 << 20, b"\xff"))
        for base in (0x10000000, 0x40000000, 0x50000000, 0xE0000000, 0xF0000000):
            self.cpu.mmio_map(base, 0x100000, self.on_read, base, self.on_write, base)
        self.reset()

    def vector(self, number):
        return struct.unpack("<I", self.cpu.mem_read(self.flash + 4 * number, 4))[0]

    def reset(self):
        self.registers = defaultdict(int, self.reset_values())
        self.states = {pin: self.state(pin) for pin in self.pins}
        self.tick_began, self.resetting = None, False
        self.resets += 1
        self.cpu.reg_write(arm.UC_ARM_REG_CONTROL, 0)
        self.cpu.reg_write(arm.UC_ARM_REG_SP, self.vector(0))
        self.cpu.reg_write(arm.UC_ARM_REG_PC, self.vector(1))

    def on_read(self, _, offset, size, base):
        value = self.read(base + offset)
        return self.registers[base + offset] if value is None else value

    def on_write(self, _, offset, size, value, base):
        if base + offset == 0xE000ED0C:
            self.resetting = True
            self.cpu.emu_stop()
        self.registers[base + offset] = value
        if self.write(base + offset, value):
            for pin in self.pins:
                if self.states[pin] != (state := self.state(pin)):
                    self.states[pin] = state
                    self.changes.append((self.now, pin, state))

    def level(self, pin):
        return self.outside.get(pin, int(self.states[pin] in "1^"))

    def interrupt(self, number):
        context = self.cpu.context_save()
        self.cpu.reg_write(arm.UC_ARM_REG_SP, self.vector(0))
        self.cpu.reg_write(arm.UC_ARM_REG_LR, RETURN | 1)
        self.cpu.emu_start(self.vector(number), RETURN, count=10 * SLICE)
        self.cpu.context_restore(context)

    def run_a_slice(self):
        self.cpu.emu_start(self.cpu.reg_read(arm.UC_ARM_REG_PC) | 1, RETURN, count=SLICE)
        self.now += SLICE_US
        if self.resetting:
            return self.reset()
        if self.tick_began is None:
            return
        asleep = self.cpu.mem_read(self.cpu.reg_read(arm.UC_ARM_REG_PC) - 2, 2) == WFI
        tick_ends = self.tick_began + self.tick_us()
        if self.typed:
            self.receive(self.typed[0])
            self.typed = self.typed[1:]
            self.interrupt(self.serial_vector)
        elif asleep:
            self.now = max(self.now, tick_ends)
        if self.now >= tick_ends:
            self.tick_began = tick_ends
            self.interrupt(self.tick_vector)

    def run_for(self, milliseconds):
        end = self.now + 1000 * milliseconds
        while self.now < end:
            self.run_a_slice()

    def until(self, text=PROMPT):
        end = self.now + 10_000_000
        while text not in self.output:
            assert self.now < end, self.output
            self.run_a_slice()
        before, _, self.output = self.output.partition(text)
        return before.decode().replace("\r\n", "\n")

    def begin(self, line):
        self.typed += line.encode() + b"\r"
        self.until(line.encode() + b"\r\n")
        self.changes.clear()

    def interrupt_run(self):
        self.typed += b"\x03"
        return self.until()

    def store(self, name, text):
        self.begin(f"paste {name}")
        self.typed += text.encode() + b"\x04"
        assert "stored" in self.until()

    def history(self, pin):
        return [(time, state) for time, changed, state in self.changes if changed == pin]


class Nrf(Chip):
    flash, serial_vector, tick_vector = 0, 16 + 2, 16 + 9
    pins = range(42)
    NFC_PINS = 0x1000120C

    @staticmethod
    def port(pin):
        return 0x50000000 + pin // 32 * 0x300

    def reset_values(self):
        self.has_antenna = self.name == "microbit-v2" and self.kept.get(self.NFC_PINS, 1) & 1
        return {0x10000010: 4096 if self.name == "microbit-v2" else 1024, 0x4001E400: 1,
                self.NFC_PINS: 0xFFFFFFFF, **self.kept,
                **{self.port(pin) + 0x700 + pin % 32 * 4: 2 for pin in self.pins}}

    def setting(self, pin):
        is_gpio = not (self.has_antenna and pin in (9, 10))
        return self.registers[self.port(pin) + 0x700 + pin % 32 * 4] if is_gpio else 2

    def state(self, pin):
        if self.setting(pin) & 1:
            return str(self.registers[self.port(pin) + 0x504] >> pin % 32 & 1)
        return "^" if self.setting(pin) >> 2 & 3 == 3 else "-"

    def tick_us(self):
        return self.registers[0x40009540] * 2 ** self.registers[0x40009510] // 16

    def interrupt(self, number):
        if number == self.tick_vector:
            self.registers[0x40009140] = 1
        super().interrupt(number)

    def receive(self, byte):
        self.registers.update({0x40002108: 1, 0x40002518: byte})

    def read(self, address):
        if address in (0x50000510, 0x50000810):
            return sum(self.level(pin) << pin % 32 for pin in self.pins
                       if self.port(pin) + 0x510 == address and not self.setting(pin) & 2)

    def write(self, address, value):
        """Returns whether a pin may have changed."""
        if address == 0x40000000:
            self.registers[0x40000100] = 1
        elif address == 0x4000251C:
            self.output += bytes([value])
            self.registers[0x4000211C] = 1
        elif address == 0x40009000:
            self.tick_began = self.now
        elif address == 0x40009044:
            self.registers[0x40009544] = self.now - self.tick_began
        elif address == self.NFC_PINS:
            assert self.registers[0x4001E504] == 1, "the UICR is not writable"
            self.kept[address] = value
        elif address in (0x50000508, 0x50000808):
            self.registers[address - 4] |= value
        elif address in (0x5000050C, 0x5000080C):
            self.registers[address - 8] &= ~value
        return address >> 28 == 5


class Stm32(Chip):
    flash, tick_vector = 0x08000000, 15
    pins = [f"{port}{pin}" for port in "ABC" for pin in range(16)]
    MHZ = {"stm32vldiscovery": 24, "netduinoplus2": 168, "nucleo-f4": 84}

    def __init__(self, name, **options):
        self.is_f4 = name != "stm32vldiscovery"
        self.rcc, self.usart, self.serial_vector, self.gpio = (
            (0x40023800, 0x40004400, 16 + 38, 0x40020000) if self.is_f4 else
            (0x40021000, 0x40013800, 16 + 37, 0x40010800))
        self.received = None
        super().__init__(name, **options)

    def reset_values(self):
        if self.is_f4:  # the debug port has PA13 to PA15, PB3 and PB4
            return {self.rcc: 0x83, self.gpio: 0xA8000000, self.gpio + 0x400: 0x280}
        return {self.rcc: 0x83, **{self.gpio + 0x400 * port + half: 0x44444444
                                   for port in range(3) for half in (0, 4)}}

    def state(self, name):
        port, pin = self.gpio + 0x400 * "ABC".index(name[0]), int(name[1:])
        output = str(self.registers[port + (0x14 if self.is_f4 else 0x0C)] >> pin & 1)
        if not self.is_f4:
            mode = self.registers[port + pin // 8 * 4] >> pin % 8 * 4 & 15
            return {2: output, 4: "-", 8: "-^"[int(output)]}.get(mode, "alternate")
        pull = "^" if self.registers[port + 0x0C] >> 2 * pin & 3 == 1 else "-"
        return [pull, output, "alternate", "analogue"][self.registers[port] >> 2 * pin & 3]

    def tick_us(self):
        return (self.registers[0xE000E014] + 1) // self.MHZ[self.name]

    def receive(self, byte):
        self.received = byte

    def locate(self, address):
        """A GPIO port's letter and the register's offset in it, if the port has its clock."""
        port, offset = divmod(address - self.gpio, 0x400)
        if port not in range(3):
            return None, None
        clocks, first = (self.rcc + 0x30, 0) if self.is_f4 else (self.rcc + 0x18, 2)
        assert self.registers[clocks] >> first + port & 1, "a port is used without its clock"
        return "ABC"[port], offset

    def read(self, address):
        value, (port, offset) = self.registers[address], self.locate(address)
        if address == (0x40023C10 if self.is_f4 else 0x40022010):
            return 0  # the flash is never locked, and to Unicorn it is RAM
        if address == self.rcc:
            return value | (value & 0x01010000) << 1
        if address == self.rcc + (8 if self.is_f4 else 4):
            return value & ~12 | (value & 3) << 2
        if address == self.usart:
            return 0xC0 | 0x20 * (self.received is not None)
        if address == self.usart + 4:
            byte, self.received = self.received, None
            return byte
        if address == 0xE000E018:
            return self.registers[0xE000E014] - (self.now - self.tick_began) * self.MHZ[self.name]
        if offset == (0x10 if self.is_f4 else 0x08):
            return sum(self.level(f"{port}{pin}") << pin for pin in range(16))

    def write(self, address, value):
        port, offset = self.locate(address)
        if address == self.usart + 4:
            self.output += bytes([value])
        elif address == 0xE000E010:
            self.tick_began = self.now
        elif offset == (0x18 if self.is_f4 else 0x10):
            self.registers[address - 4] &= ~(value >> 16)
            self.registers[address - 4] |= value & 0xFFFF
        return port is not None


def power_up(name, image=None):
    return (Stm32 if name in Stm32.MHZ else Nrf)(name, image=image)
