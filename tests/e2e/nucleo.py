"""An STM32F4 of wiring.py, with models of its timers and its ADC.

Addresses and fields are from ST's device headers, and the pins' functions from Mbed's tables.
"""
import random
import struct
from collections import defaultdict

from wiring import Stm32

APB1ENR, APB2ENR, ADC, ADC_CCR = 0x40023840, 0x40023844, 0x40012000, 0x40012304
# A timer's address, the register with its clock, and its bit there.
TIMERS = {1: (0x40010000, APB2ENR, 0), 2: (0x40000000, APB1ENR, 0), 3: (0x40000400, APB1ENR, 1),
          4: (0x40000800, APB1ENR, 2), 5: (0x40000C00, APB1ENR, 3),
          10: (0x40014400, APB2ENR, 17), 11: (0x40014800, APB2ENR, 18)}
CR1, EGR, CCMR, CCER, PSC, ARR, CCR, BDTR = 0x00, 0x14, 0x18, 0x20, 0x28, 0x2C, 0x34, 0x44
# By alternate function and timer, the pins of each channel. An n marks a complementary output.
CHANNELS = {(1, 1): ["A8 A7n", "A9 B0n", "A10"], (1, 2): ["A0 A5", "A1 B3", "B10"],
            (2, 3): ["A6 B4", "A7 B5 C7", "B0"], (2, 4): ["B6", "", "B8", "B9"],
            (2, 5): ["A0", "A1"], (3, 10): ["B8"], (3, 11): ["B9"]}
OUTPUTS = {(pin.rstrip("n"), function): (timer, channel, pin.endswith("n"))
           for (function, timer), channels in CHANNELS.items()
           for channel, pins in enumerate(channels) for pin in pins.split()}
ANALOG_PINS = "A0 A1 A2 A3 A4 A5 A6 A7 B0 B1 C0 C1 C2 C3 C4 C5".split()
# Each chip's DBGMCU_IDCODE, and its thermometer's channel.
DEVICES = {"F401": (0x10016433, 16), "F411": (0x10006431, 18), "F446": (0x10006421, 18)}
STEP_VOLTS = 3.3 / 4096
# Not the typical values, so that only the calibration gives the temperature back.
REFERENCE, AT_30, AT_110 = 1490, 920, 1190


def sensor_volts(celsius):
    return STEP_VOLTS * (AT_30 + (celsius - 30) * (AT_110 - AT_30) / 80)


class Timer:
    """It counts up, and takes its preloaded values as each period begins."""

    def __init__(self, chip, number):
        self.chip, self.number, self.base = chip, number, TIMERS[number][0]
        self.began, self.divider, self.counts, self.levels = 0, 1, 65536, [0] * 4

    def __getitem__(self, offset):
        return self.chip.registers[self.base + offset]

    def mode(self, channel):
        return self[CCMR + channel // 2 * 4] >> channel % 2 * 8 & 0xFF

    def microseconds(self, counts):
        return counts * self.divider / self.chip.MHZ[self.chip.name]

    def begin_period(self, time):
        self.began = time
        if not self[CR1] & 2:
            self.divider, self.counts = (self[PSC] & 0xFFFF) + 1, (self[ARR] & 0xFFFF) + 1
            self.levels = [self[CCR + 4 * channel] & 0xFFFF for channel in range(4)]

    def end_period(self, length):
        for pin, channel, inverted in self.chip.pins_on(self):
            high = min(self.microseconds(self.levels[channel]), length)
            shape = (1e6 / length, 100 * (length - high if inverted else high) / length)
            if self.chip.shapes[pin][-1:] != [shape]:
                self.chip.shapes[pin].append(shape)
        self.begin_period(self.began + length)

    def catch_up(self):
        """No register has changed since the last call, so all periods after the first are alike."""
        for _ in range(2):
            length = self.microseconds(self.counts)
            if not self[CR1] & 1 or self.began + length > self.chip.now:
                return
            self.end_period(length)
        self.began += (self.chip.now - self.began) // length * length

    def write(self, offset, value):
        """Comes before the register takes the value."""
        running = self[CR1] & 1
        assert offset != BDTR or self.number == 1
        assert offset != ARR or not running or self[CR1] & 0x80, "the count may be past the new top"
        if offset in range(CCR, BDTR) and self.mode(channel := (offset - CCR) // 4) != 0x68:
            assert not self[CCER] >> 4 * channel & 5, "without preload, the period is cut short"
            self.levels[channel] = value
        if offset == EGR and running:
            self.end_period(max(self.chip.now - self.began, 1))
        elif offset == EGR:
            self.begin_period(self.chip.now)
        elif offset == CR1 and not running:
            self.began = self.chip.now


class Nucleo(Stm32):
    """`shapes` has each pin's periods, as hertz and percent, but for those like the one before."""

    def __init__(self, name="nucleo-f4", device="F401", pll_locks=True, seed=0):
        self.idcode, self.thermometer = DEVICES[device]
        self.pll_locks, self.random = pll_locks, random.Random(seed)
        self.MHZ = Stm32.MHZ if pll_locks else {name: 16}
        self.volts, self.celsius, self.supply, self.flicker = {}, 21, 3.3, 0
        self.adc_is_stuck, self.adc_on_since = False, None
        self.timers = {number: Timer(self, number) for number in TIMERS}
        self.shapes = defaultdict(list)
        super().__init__(name)
        self.cpu.mem_map(0x1FFF7800, 1024)
        self.cpu.mem_write(0x1FFF7A2A, struct.pack("<3H", REFERENCE, AT_30, AT_110))

    def reset_values(self):
        return super().reset_values() | {0xE0042000: self.idcode}

    def field(self, pin, offset, bits):
        place = int(pin[1:]) * bits
        address = self.gpio + 0x400 * "ABC".index(pin[0]) + offset + place // 32 * 4
        return self.registers[address] >> place % 32 & (1 << bits) - 1

    def pins_on(self, timer):
        enabled = timer[CCER] if timer.number != 1 or timer[BDTR] & 1 << 15 else 0
        for (pin, function), (number, channel, complementary) in OUTPUTS.items():
            bits = enabled >> 4 * channel & 15
            if (number == timer.number and self.states[pin] == "alternate"
                    and self.field(pin, 0x20, 4) == function and bits & (1, 4)[complementary]):
                yield pin, channel, complementary and bits & 1

    def running_timers(self):
        return [number for number, timer in self.timers.items() if timer[CR1] & 1]

    def trace(self, milliseconds):
        """Returns the shapes since the last call."""
        self.run_for(milliseconds)
        for timer in self.timers.values():
            timer.catch_up()
        shapes, self.shapes = self.shapes, defaultdict(list)
        return dict(shapes)

    def channel_volts(self, channel, sampling_us):
        if channel < 16:
            pin = ANALOG_PINS[channel]
            assert self.states[pin] == "analogue" and self.field(pin, 0x0C, 2) == 0
            return self.volts[pin]
        assert channel in (17, self.thermometer), "that is not this chip's thermometer"
        assert self.registers[ADC_CCR] >> 22 == 2 and sampling_us >= 10
        return STEP_VOLTS * REFERENCE if channel == 17 else sensor_volts(self.celsius)

    def convert(self):
        assert self.adc_on_since is not None and self.now - self.adc_on_since >= 10
        megahertz = min(self.MHZ[self.name], 84) / (2 + 2 * (self.registers[ADC_CCR] >> 16 & 3))
        assert megahertz <= 36
        channel = self.registers[ADC + 0x34]
        time = self.registers[ADC + (0x10 if channel < 10 else 0x0C)] >> channel % 10 * 3 & 7
        volts = self.channel_volts(channel, [3, 15, 28, 56, 84, 112, 144, 480][time] / megahertz)
        if not self.adc_is_stuck:
            flicker = self.random.randint(-self.flicker, self.flicker)
            self.registers[ADC + 0x4C] = min(round(4096 * volts / self.supply) + flicker, 4095)
            self.registers[ADC] |= 2

    def read(self, address):
        if address == self.rcc and not self.pll_locks:
            return self.registers[address]
        if address == ADC + 0x4C:
            assert self.registers[ADC] & 2, "there is no new value"
            self.registers[ADC] &= ~2
        return super().read(address)

    def on_write(self, cpu, offset, size, value, base):
        address = base + offset
        for number, timer in self.timers.items():
            timer.catch_up()
            if address - timer.base in range(0x400):
                _, clocks, bit = TIMERS[number]
                assert self.registers[clocks] >> bit & 1, "a timer is used without its clock"
                timer.write(address - timer.base, value)
        assert address - ADC not in range(0x400) or self.registers[APB2ENR] & 1 << 8
        if address == ADC + 8 and value & 1 << 30:
            self.convert()
        elif address == ADC + 8:
            self.adc_on_since = self.now if value & 1 else None
        super().on_write(cpu, offset, size, value, base)
