"""The micro:bits' real binaries: the display in QEMU, and what QEMU lacks in a model of ours.

tests/unit/test_nrf_gadgets.c has the timing of waves, and the races.
"""
import re
import struct
from collections import Counter

import pytest
from harness import eventually
from test_pins_on_chips import ASK, NUMBERED, OBEY, request, start_obeying
from wiring import Nrf

pytestmark = pytest.mark.parametrize("name", ["microbit", "microbit-v2"])

# From Lancaster's two runtimes: each pixel's anode and cathode, by its x and y.
V1_COLUMNS = "00 42 24,20 02 44,40 22 04,43 10 01,33 30 11,23 34 21,13 14 31,03 - 41,12 - 32"
LEDS = {
    "microbit": {(int(xy[0]), int(xy[1])): (13 + row, 4 + column)
                 for column, places in enumerate(V1_COLUMNS.split(","))
                 for row, xy in enumerate(places.split()) if xy != "-"},
    # QEMU has no second port, where the fourth column is.
    "microbit-v2": {(x, y): (anode, cathode) for y, anode in enumerate([21, 22, 15, 24, 19])
                    for x, cathode in enumerate([28, 11, 31, None, 30]) if cathode},
}
ROWS = {"microbit": 3, "microbit-v2": 5}
SHARES = [0, 0.016, 0.031, 0.062, 0.109, 0.18, 0.289, 0.453, 0.688, 1]  # of a row's turn
FRAME_US, BYTE_US = 10_000, 87
PICTURE = "12345:67890:90817:26354:09900"
GPIO_OUT, GPIO_DIR, TIMER1_INTEN = 0x50000504, 0x50000514, 0x40009304


def trace_of(boot, name, folder, requests):
    """Each entry is a pin and its level, or None and the count that the refresh has just read.

    Time is counted in instructions, at 16 million a second, so it does not depend on this machine.
    """
    board = boot(name, "-icount", "shift=6,sleep=off", "-D", folder / "trace",
                 "-trace", "nrf51_gpio_update_output_irq", "-trace", "nrf51_timer_set_count")
    board.paste("a.8trk", f'"{requests} "^')
    assert board.command("run --pins --no-panel a") == ""
    board.qmp("stop")
    return [(int(pin), int(level)) if pin else (None, int(count, 16)) for pin, level, count in
            re.findall(r"line (\d+) value (-?\d)|timer 1 counter 3 count (\w+)",
                       (folder / "trace").read_text())]


def frames_in(trace, name):
    """For each whole frame, the microseconds of each pixel that was lit, however briefly."""
    frames, levels, last = [Counter()], {}, 0
    for pin, value in trace:
        elapsed = 0
        if pin is None:
            elapsed = (value - last) % FRAME_US
        else:
            levels[pin] = value
        for place, (anode, cathode) in LEDS[name].items():
            if (levels.get(anode), levels.get(cathode)) == (1, 0):
                frames[-1][place] += elapsed
        if pin is None:
            if value < last:
                frames.append(Counter())
            last = value
    return frames[2:-1]


def check_frames(frames, name, picture):
    assert len(frames) >= 5
    digits = {(x, y): int(picture.split(":")[y][x]) for x, y in LEDS[name]}
    wanted = {place: SHARES[digit] * FRAME_US / ROWS[name] for place, digit in digits.items()
              if digit}
    for frame in frames:
        assert frame == pytest.approx(wanted, abs=10)


def test_each_pixel_has_its_share_of_every_frame(boot, name, tmp_path):
    trace = trace_of(boot, name, tmp_path, f"image {PICTURE} wait 100")
    check_frames(frames_in(trace, name), name, PICTURE)
    counts = [value for pin, value in trace if pin is None]
    longest_drawing = max((end - start) % FRAME_US for start, end in zip(counts[::2], counts[1::2]))
    assert longest_drawing < BYTE_US / 4


def test_the_led_is_the_top_left_pixel(boot, name, tmp_path):
    trace = trace_of(boot, name, tmp_path, "plot 2 0 4 plot 4 4 9 led 1 wait 100")
    check_frames(frames_in(trace, name), name, "90400:00000:00000:00000:00009")


def peek(board, address):
    reply = board.qmp("human-monitor-command", **{"command-line": f"xp /wx {address}"})
    return int(reply.split()[-1], 16)


def refreshes(board):
    return peek(board, TIMER1_INTEN) != 1 << 16


def test_however_a_run_ends_the_display_is_dark(boot, name):
    board = boot(name)
    board.paste("obey.3c", OBEY)
    outputs = peek(board, GPIO_DIR)
    _, led_column = LEDS[name][0, 0]
    for ending, words in [
        (lambda: board.send("\x03"), "interrupted"),
        (lambda: board.send("pin 10 1\r"), "serves the display"),
        (lambda: board.send("pin 5 1\r"), "never driven high"),
        (lambda: board.send("pin 11 1\r"), "never driven high"),
        (lambda: board.tamper({15: 0x30000000}, at="nrf51_timer_interrupt"), "hard fault"),
    ]:
        board.send(f"run obey\rimage {PICTURE}\r")
        eventually(lambda: refreshes(board))
        ending()
        assert words in board.answer()
        assert not refreshes(board) and peek(board, GPIO_DIR) == outputs
        assert not peek(board, GPIO_OUT) >> led_column & 1
    board.paste("a.8trk", f'"image {PICTURE} wait 30 "^')
    assert board.command("run --pins --no-panel a") == ""
    assert not refreshes(board) and peek(board, GPIO_DIR) == outputs


def test_every_byte_arrives_while_the_display_is_lit(boot, name):
    board = boot(name)
    board.paste("obey.3c", OBEY)
    board.send(f"run obey\rimage {PICTURE}\r")
    eventually(lambda: refreshes(board))
    for number in range(20):
        text = f"{number} the quick brown fox jumps over the lazy dog"
        board.send(f"say {text}\r")
        board.until(f"say {text}\r\n{text}\r\n".encode())
    assert refreshes(board)


def test_what_qemu_lacks_is_printed_and_typed(boot, name):
    board = boot(name)
    board.paste("a.8trk", '"tone 0 440 pwm 1 50 "^')
    printed = board.command("run --pins --no-panel a")
    assert re.sub("note: .*\n", "", printed) == "tone 0 440\npwm 1 50\n"
    board.paste("ask.3c", ASK)
    board.send("run --no-panel ask\r")
    for line, answer in [("analog 2", 512), ("temperature", 21)]:
        board.send(f"{line}\r")
        board.until(f"{line}\r\n".encode())
        board.until(f"{line}\r\n".encode())
        board.send(f"{answer}\r")
        board.until(f"{answer}\r\n{answer}\r\n".encode())


def test_each_power_on_throws_other_dice(boot, name):
    def throw(seed):
        board = boot(name, "-seed", seed)
        board.paste("a.3c", ">:random 1000000000:|._>:say :|+.q")
        return int(board.command("run --pins --no-panel a"))

    assert throw(1) != throw(2)


class WithGadgets(Nrf):
    """Its sensors answer at once. Its waves do not move, but are worked out from the registers."""

    ADC, TEMP, GPIOTE, PPI = 0x40007000, 0x4000C000, 0x40006000, 0x4001F000

    def __init__(self, name):
        self.analog, self.quarter_degrees, self.is_stuck = {}, 0, False
        self.running, self.links = set(), 0
        super().__init__(name)
        self.until()

    def write(self, address, value):
        if address in (self.ADC, self.ADC + 4, self.ADC + 8, self.TEMP) and not self.is_stuck:
            self.sense(address)
        elif address & ~4 in (0x40008000, 0x4000A000, 0x4001A000, 0x4001B000):
            (self.running.discard if address & 4 else self.running.add)(address & ~4)
        elif address == self.PPI + 0x504:
            self.links |= value
        elif address == self.PPI + 0x508:
            self.links &= ~value
        return super().write(address, value)

    def sense(self, task):
        registers = self.registers
        if task == self.TEMP:
            registers.update({task + 0x100: 1, task + 0x508: self.quarter_degrees % 2**32})
        elif self.name == "microbit":
            pin = [26, 27, 1, 2, 3, 4, 5, 6][registers[self.ADC + 0x504].bit_length() - 9]
            registers.update({self.ADC + 0x100: 1, self.ADC + 0x508: self.analog[pin]})
        else:
            registers[self.ADC + {0: 0x100, 4: 0x104, 8: 0x114}[task - self.ADC]] = 1
            if task == self.ADC + 4:
                pin = [2, 3, 4, 5, 28, 29, 30, 31][registers[self.ADC + 0x510] - 1]
                self.cpu.mem_write(registers[self.ADC + 0x62C], struct.pack("<h", self.analog[pin]))

    def waves(self):
        """For each pin that has one, its hertz and the percentage for which it is high."""
        toggles = {}
        for link in (link for link in range(16) if self.links >> link & 1):
            event, task = (self.registers[self.PPI + 0x510 + 8 * link + half] for half in (0, 4))
            timer, config = event & ~0xFFF, self.registers[task + 0x510]
            assert timer in self.running and config & ~0x3F00 == 0x30003
            toggles.setdefault(config >> 8 & 63, []).append(
                self.registers[event + 0x400] << self.registers[timer + 0x510])
        return {pin: (round(16e6 / ends[1]), 100 - 100 * ends[0] / ends[1]) if ends[1:] else
                (round(8e6 / ends[0]), 50) for pin, ends in toggles.items()}

    def ask(self, line):
        self.begin(line)
        return int(self.until(b"\r\n"))


def test_waves_reach_their_pins_until_the_run_ends(name):
    chip, pins = WithGadgets(name), NUMBERED[name]
    speaker = pins[0] if name == "microbit" else 0
    start_obeying(chip)
    request(chip, "tone speaker 440 pwm 1 25 pwm 10 99 pwm 16 1")
    chip.run_for(5)
    assert chip.waves() == {speaker: (440, 50), pins[1]: (1000, 25), pins[10]: (1000, 99),
                            pins[16]: (1000, 1)}
    request(chip, "plot 2 2 9 pin 1 1 tone speaker 1")
    assert chip.waves() == {speaker: (1, 50), pins[16]: (1000, 1)} and chip.states[pins[1]] == "1"
    chip.begin("pwm 8 5 pwm 12 5 pwm 13 5")
    assert "error: no wave is left for pin '13'" in chip.until()
    assert chip.waves() == {} and chip.running == set()
    assert {chip.states[pin] for pin in (speaker, pins[1], pins[8], pins[13], pins[16])} == {"-"}
    assert not any(chip.registers[chip.GPIOTE + 0x510 + 4 * channel] for channel in range(8))


def test_the_sensors_answer_or_say_why_not(name):
    chip, pins = WithGadgets(name), NUMBERED[name]
    chip.analog = {pin: 1023 - 100 * number for number, pin in pins.items()}
    start_obeying(chip, ASK)
    for number in (0, 1, 2, 3, 4, 10):
        assert chip.ask(f"analog {number}") == 1023 - 100 * number
    assert [chip.ask(f"analog a{number}") for number in range(3)] == [1023, 923, 823]
    for chip.quarter_degrees, degrees in [(87, 22), (-43, -11)]:
        assert chip.ask("temperature") == degrees
    chip.interrupt_run()

    chip.is_stuck = True
    for line, complaint in [
        *((f"analog {number}", f"pin '{number}' has no analog input; pins 0 to 4 and 10 have")
          for number in pins.keys() - {0, 1, 2, 3, 4, 10}),
        ("analog 0", "the ADC does not answer"), ("temperature", "the thermometer does not answer")
    ]:
        chip.begin("run obey")
        chip.begin(line)
        assert f"error: {complaint}\n" in chip.until()
