"""The Discovery on a line that does not wait for it. Time is counted, and never measured."""
import collections
import re
import subprocess

from harness import BUILD, PROMPT
from stm32 import RETURN, Stm32
from unicorn import arm_const as arm

NAME = "stm32vldiscovery"
BYTES_A_SECOND = 115200 // 10
# Most instructions take one cycle, a load two, and a branch two to four. Flash has no wait states.
CPU_HZ, CYCLES_AN_INSTRUCTION = 24_000_000, 2
INSTRUCTIONS_A_BYTE = CPU_HZ // BYTES_A_SECOND // CYCLES_AN_INSTRUCTION
BYTES_A_TICK = BYTES_A_SECOND // 100
HANDLER = 100  # instructions: every interrupt is charged this many, and must need no more
WFI, TRANSMITTER_EMPTY = b"\x30\xbf", 0xC0


class TimedDiscovery(Stm32):
    """The USART holds one byte each way. What comes while it holds one is lost."""

    def __init__(self):
        self.incoming = collections.deque()  # a byte, or None for the silence of one
        self.now, self.lost, self.sending = 0, 0, False
        super().__init__(NAME)
        symbols = subprocess.check_output(["nm", BUILD / NAME / "tapedeck.elf"], text=True)
        self.ring = int(re.search(r"^(\w+) b ring$", symbols, re.M)[1], 16)

    def start(self):
        self.reset()
        self.until(PROMPT)

    def close(self):
        self.near.close()
        self.line.close()

    def on_read(self, cpu, offset, size, base):
        value = super().on_read(cpu, offset, size, base)
        busy = base + offset == self.chip.usart and self.sending
        return value & ~TRANSMITTER_EMPTY if busy else value

    def transmit(self, byte):
        assert not self.sending
        self.sending = True
        self.unread += bytes([byte])

    def interrupt(self, number):
        context = self.cpu.context_save()
        self.cpu.reg_write(arm.UC_ARM_REG_SP, self.vector(0))
        self.cpu.reg_write(arm.UC_ARM_REG_LR, RETURN | 1)
        self.cpu.emu_start(self.vector(number), RETURN, count=HANDLER)
        assert self.cpu.reg_read(arm.UC_ARM_REG_PC) == RETURN
        self.cpu.context_restore(context)
        return HANDLER

    def serve_receiver(self):
        ready = self.received and self.registers["enabled"]
        return self.interrupt(16 + self.chip.irq) if ready else 0

    def execute(self, count):
        """Stops early if the CPU sleeps."""
        self.cpu.emu_start(self.cpu.reg_read(arm.UC_ARM_REG_PC) | 1, RETURN, count=count)

    def pass_one_byte_time(self):
        self.now += 1
        self.sending = False
        spent = self.serve_receiver()
        if self.incoming and (byte := self.incoming.popleft()) is not None:
            if self.received:
                self.overrun = True
                self.lost += 1
            else:
                self.received.append(byte)
        spent += self.serve_receiver()
        if self.now % BYTES_A_TICK == 0 and self.registers[0xE000E010] == 7:
            spent += self.interrupt(15)
        self.execute(INSTRUCTIONS_A_BYTE - spent)

    def run_until(self, condition):
        deadline = self.now + 10 * BYTES_A_SECOND
        while not condition():
            assert self.now < deadline, f"nothing more after {self.tail()}"
            self.pass_one_byte_time()

    def until(self, text):
        self.run_until(lambda: text in self.unread)
        before, _, self.unread = self.unread.partition(text)
        return before

    def send(self, data, then_silence=0):
        self.incoming += data.encode() if isinstance(data, str) else data
        self.incoming += [None] * then_silence
        self.run_until(lambda: not self.incoming)

    def backlog(self):
        head, tail = self.cpu.mem_read(self.ring, 2)
        return (head - tail) % 256

    def settle(self):
        """Runs until the CPU has slept through three ticks."""
        busy_at = self.now

        def is_idle():
            nonlocal busy_at
            last = self.cpu.mem_read(self.cpu.reg_read(arm.UC_ARM_REG_PC) - 2, 2)
            if self.sending or last != WFI:
                busy_at = self.now
            return self.now - busy_at > 3 * BYTES_A_TICK
        self.run_until(is_idle)

    def instructions_a_byte(self, keys):
        """Puts the keys in the ring all at once, and counts until the last is taken."""
        self.settle()
        for byte in keys.encode():
            self.received.append(byte)
            self.serve_receiver()
        count, step = 0, 200
        while self.backlog() > 0:
            self.execute(step)
            count += step
        return count // len(keys.encode())
