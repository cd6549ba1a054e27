"""The debugger: piped, through a terminal emulator, and on the VGA screen."""
import re
import subprocess

import pyte
import pytest
from harness import EXAMPLES, PATIENCE, ROOT, SPIN, TAPEDECK, Stream, tapedeck
from vga import Desk


def frames(program, commands, *options):
    """The picture after each command, the first being the one at the start."""
    output = tapedeck("debug", *options, program, stdin=commands.encode()).stdout.decode()
    return [frame.strip("\n") for frame in output.split("debug> ")]


class Terminal:
    def __init__(self, stream):
        self.stream = stream
        self.screen = pyte.Screen(80, 24)
        self.emulator = pyte.ByteStream(self.screen)

    def enter(self, keys):
        self.stream.send(keys)
        self.emulator.feed(self.stream.until(b"debug> ") + b"debug> ")
        return [line.rstrip() for line in self.screen.display]

    def highlighted(self):
        return [(row, column, cell.data, cell.bg) for row, line
                in sorted(self.screen.buffer.items())
                for column, cell in sorted(line.items()) if cell.bg != "default"]


@pytest.mark.parametrize("name, source, steps, picture", [
    ("a.8trk", ">7.>12.#\n x", 5, [
        "   1 >7.>12.#", "          ^", "   2  x", *(f"   {n}" for n in range(3, 9)),
        "mode: push 1", "stack, top first: 7"]),
    ("a.3c", ":2i:1c\n,>:ab:|", 8, [
        "   1 [0]   :2i:1c", "   2 [1]   ,>:ab:|", " " * 15 + "^", 'feed mode: load "a',
        "stack, top first: 2", "line array: [1]=2", "calls: 1:6"]),
    ("a.stape", "C:[a[b]]=[c]", 1, [
        "[C:►0◄=[c]]", " ^     '", "  0 [a[b]]", "         '",
        "IP: 1  DP: 5  speed: -1", "buffer: [c]"]),
    ("a.stape", "[1]HCO[0]H+_", 3, [
        "[[1]HCO[0]H+_]", " '   ^", "IP: 3  DP: 1  speed: -1", "buffer: [1]"]),
    ("a.stape", "=►0◄\\[\\\\[" + "x" * 17 + "][abc]", 2, [
        "[=■0■\\[\\\\►0◄[abc]]", " " * 12 + "'^ '", "  0 [" + "x" * 17 + "]", " " * 22 + "'",
        "IP: 1  DP: 3  speed: -1", "buffer: empty"]),
    ("a.8trk", "#!tapedeck -p2\n#\n d", 1, [
        "   2 [1]   #", "   3 [2]    d", " " * 12 + "^", "mode: main", "stack, top first:"]),
    ("a.stape", "Hab", 1, ["[Hab]", ' "', "IP: 1  DP: 1  speed: -1", "buffer: empty"]),
    ("a.tapes", "^>+v#\n12#", 4, [
        "   1 ····^>+V".ljust(77, "·"), " " * 13 + "^", "   2 ····13".ljust(77, "·"),
        " " * 10 + "'", " out ·····3".ljust(77, "·"), "position: 1  memory: 1",
        "data: 69 1 [3] 69 69 69"]),
    ("a.8", " +\\\n +^ -", 4, [
        "   1  +\\", "   2  ←^→-", "      ^ ^", "threads:  2:2←2  2:4→1"]),
])
def test_each_view(write, name, source, steps, picture):
    lines = frames(write(name, source), f"step {steps}\n")[1].splitlines()
    assert f"{name}  step {steps}" in lines[0]
    assert lines[1:-1] == picture


def test_stepping_back_replays_the_input():
    shown = frames(ROOT / "programs" / "greet.3c", "step 28\nAda\nstep\n\nback 2\nback 99\nc\n")
    assert shown[1].partition("input> \n")[2] == shown[4]
    assert shown[5] == shown[0]
    assert "Hello, Ada!" in shown[6] and "input>" not in shown[6] and "has ended" in shown[6]


def test_restart_asks_for_input_again():
    shown = frames(ROOT / "programs" / "greet.3c", "c\nAda\nrestart\nc\nBob\n")
    assert shown[2] == shown[0] and "Hello, Bob!" in shown[3]


@pytest.mark.parametrize("name, place", [
    ("countdown.8trk", "2:6"), ("factorial.3c", "2:1"), ("factorials.stape", "2:7"),
    ("primes.tapes", "3:3"), ("fountain.8", "4:4"),
])
def test_breakpoints(name, place):
    shown = frames(ROOT / "programs" / name, f"break {place}\nc\nc\nbreak {place}\nc\n")
    assert shown[1] == f"breakpoints: {place}" and shown[4] == "breakpoints:"
    for stop in shown[2:4]:
        assert stop.endswith("breakpoint") and place in stop
    assert shown[2] != shown[3] and "has ended" in shown[5]


def test_after_an_error_it_shows_the_state_at_the_error(write):
    result = tapedeck("debug", write("a.3c", ":1i:a+"), stdin=b"continue\nquit\n")
    last = result.stdout.decode().split("debug> ")[1]
    assert "at 1:6" in last and 'top first: "a" 1' in last and "cannot add" in last
    assert result.returncode == 70


def test_help_and_mistakes(write):
    shown = frames(write(*SPIN), "help\nfly\nstep x\nbreak 1\nstep 99999999999\nstep 1 0\n"
                                 "animate 0\n", "--max-steps", 3)
    assert "animate [MS]" in shown[1]
    assert all("try help" in frame for frame in shown[2:7])
    assert all(f"step {step}" in shown[7] for step in (1, 2, 3))


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
def test_it_fits_the_screen_and_leaves_the_result_alone(example):
    # A program that reads input takes the rest of the commands as that, in the plain run too.
    options = ["--stats", "--max-steps", 10**6, example.name]
    run = tapedeck("run", *options, stdin=b"step\n", cwd=example.parent)
    native, board = (tapedeck("debug", *target, *options, stdin=b"step\nback\nc\nstep\n",
                              cwd=example.parent) for target in ([],
                                                                 ["--board", "stm32vldiscovery"]))
    assert native.stdout == board.stdout
    for result in (native, board):
        assert result.returncode == run.returncode
        assert result.stderr.splitlines()[:-1] == run.stderr.splitlines()[:-1]
    last_line = run.stdout.rstrip().rpartition(b"\n")[2][-20:]
    assert last_line in native.stdout.replace(b"\n        ", b"")
    for frame in re.split("debug> |input> ", native.stdout.decode()):
        lines = frame.strip("\n").splitlines()
        assert len(lines) < 24 and all(len(line) < 80 for line in lines)


@pytest.mark.parametrize("name, source, steps, focus", [
    ("wide.8trk", " " * 300 + "d", 300, "d"),
    ("tall.3c", "V\n" * 60 + " " * 200 + "q", 260, "q"),
    ("long.stape", "[]" * 150 + "Z" + "a" * 100, 151, "Z"),
    ("long.tapes", "0" * 200 + "o#", 200, "O"),
    ("tall.8", " \\" + "\n" * 50 + " \\" + " " * 150 + "x", 151, "→"),
])
def test_it_scrolls_to_follow_the_pointer(write, pty, name, source, steps, focus):
    with subprocess.Popen([TAPEDECK, "debug", write(name, source)], stdin=pty[1], stdout=pty[1],
                          env={"TERM": "xterm"}) as process:
        terminal = Terminal(Stream(pty[0]))
        terminal.enter("")
        assert f"step {steps}" in terminal.enter(f"step {steps}\n")[0]
        assert [cell[2] for cell in terminal.highlighted() if cell[3] == "brown"] == [focus]
        terminal.stream.send("quit\n")
        assert process.wait(PATIENCE) == 0


def test_over_serial_on_the_smallest_board(small_board):
    small_board.paste(*SPIN)
    terminal = Terminal(small_board)
    terminal.enter("debug hello.stape\r")
    lines = terminal.enter("\r")
    assert lines[:2] == ["hello.stape  step 1  at 1:1", "[CO_::[Hello, world!¶]]"]
    assert terminal.highlighted()[:2] == [(1, 1, "C", "brown"), (1, 6, "[", "cyan")]
    assert "output: Hello, world!" in terminal.enter("c\r")
    terminal.enter("q\rdebug spin.8\r")
    for command in ("continue", "animate 5"):
        assert "interrupted" in terminal.enter(f"{command}\r\x03")


def test_on_the_vga_screen(boot, tmp_path):
    desk = Desk(boot("pc", serial=False), tmp_path)
    desk.wait_for("tapedeck>")
    desk.type("debug echo.8\rs 2\r")
    desk.wait_for("step 2")
    lines = desk.wait_for("threads:  2:2↓0\noutput:\ndebug>")
    assert lines[1:4] == ["   1  \\", "   2  ↓.\\", "   3  \\,#"]
    assert (desk.colour(2, 6), desk.colour(2, 7)) == (0x60, 0x07)
