"""The panel, as a terminal shows it: natively, at a board's prompt, over the link and on a PC."""
import os
import re
import termios

import pytest
from harness import PROMPT, TAPEDECK, Stream, build_image, eventually
from terminals import Window
from vga import Desk

# It asks a name, shows its first letter, and then says each press of a with the analog input.
GADGET = """#!tapedeck --pins
>:say Who?:|./_>:show :|+./>:led 1 tone speaker 440:|./:1J
>:wait 20 read a analog a0:|./_ix/_/:1J
                                 /_>:say pressed at :|+./>:wait 300:|./:1J
"""
T = ["│ ██████████ │"] + 4 * ["│ · · ██· ·  │"]
DARK = 5 * ["│ · · · · ·  │"]


def display_in(lines):
    return [line[:14] for line in lines[1:6]]


def play(window):
    window.wait_for("\nWho?")
    window.type("X\x7fT\r")
    window.wait_for("[↕] a0")
    window.wait_for("LED      ● on")
    assert display_in(lines := window.wait_for("♪ 440 Hz")) == T and lines[9:11] == ["Who?", "T"]
    before = int(eventually(lambda: re.search(r"a0 +\S+ (\d{3})", "\n".join(window.lines())))[1])
    window.type("\x1b[A")
    window.wait_for(f" {before + 64}\n")
    window.type("a")
    window.wait_for(f"pressed at {before + 64}")
    window.type("\x03")
    lines = window.wait_for(": interrupted")
    assert display_in(lines) == DARK and "error" not in "".join(lines)
    assert "speaker  ○ quiet" in "".join(lines) and window.screen.margins in (None, (0, 23))


@pytest.mark.parametrize("target", [[], ["--board", "microbit"], ["--board", "pc"]], ids=str)
def test_the_command_draws_it(target, write, tmp_path):
    with Window([TAPEDECK, *target, write("g.3c", GADGET)], tmp_path) as window:
        play(window)
        window.wait_for_exit()
        assert termios.tcgetattr(window.slave)[3] & termios.ICANON


@pytest.mark.parametrize("name", ["microbit-v2", "netduinoplus2", "nucleo-f4", "pico", "pc"])
def test_a_board_draws_it_at_its_prompt(name, tmp_path):
    with Window([TAPEDECK, "console", "--board", name], tmp_path) as window:
        window.wait_for("tapedeck>")
        window.type("paste g.3c\r")
        window.wait_for("cancels.")
        window.type(GADGET + "\x04")
        window.wait_for("stored")
        window.type("run g\r")
        play(window)


def test_output_scrolls_below_it(write, tmp_path):
    lines = "".join(f"say line {n}\\n" for n in range(40))
    program = write("a.8trk", f'"show T\\n{lines}wait 999999 "')
    with Window([TAPEDECK, "--pins", program], tmp_path) as window:
        eventually(lambda: display_in(window.wait_for("line 39")) == T)
        assert window.lines()[9:23] == [f"line {n}" for n in range(26, 40)]
        window.process.terminate()
        window.wait_for_exit()
        assert window.lines() and window.screen.margins in (None, (0, 23))


def test_it_comes_back_after_a_suspension(write, tmp_path):
    write("a.8trk", '#!tapedeck --pins\n"show T\\nwait 999999 "')
    with Window(["sh", "-i"], tmp_path) as window:
        window.type(f"{TAPEDECK} a.8trk\r")
        eventually(lambda: display_in(window.lines()) == T)
        window.type("\x1a")
        window.wait_for("Stopped")
        window.type("seq 50\r")
        assert "│" not in "".join(window.wait_for("49\n50"))
        window.type("bg; until jobs >log; grep -q tty log; do :; done; echo $((6 * 7))s\r")
        assert "│" not in "".join(window.wait_for("42s"))
        window.type("fg\r")
        eventually(lambda: display_in(window.lines()) == T)


@pytest.mark.parametrize("command", ["{} --no-panel a.3c", "echo | {} a.3c", "{} a.3c | cat",
                                     "{} a.3c 2>log; cat log", "TERM=dumb {} a.3c"])
def test_requests_are_printed_where_it_is_not_wanted(command, write, tmp_path):
    write("a.3c", "#!tapedeck --pins\n>:led 1 show T:|.q")
    with Window(["sh", "-c", command.format(TAPEDECK)], tmp_path) as window:
        assert window.wait_for_exit() == 0
        assert window.lines() == ["led 1", "show T"] + 22 * [""]


def test_a_script_on_a_terminal_loses_no_input(write, tmp_path):
    program = write("a.3c", ">:read b:|./_>:say it is :|+./_q")
    with Window([TAPEDECK, "--pins", program], tmp_path) as window:
        script = Stream(window.master)
        script.until(b"\x1b[6n")
        script.send("x\x7f7\r\x04")
        assert script.until(b"error: no more input").startswith(b"7\r\nread b\r\nit is 7\r\n")


@pytest.mark.parametrize("target", [[], ["--board", "microbit"]], ids=str)
def test_lines_that_are_pasted_are_not_taken_for_keys(target, write, tmp_path):
    program = write("a.3c", ">:say Go:|./_>:wait 90:|./_+>:say got :|+.q")
    with Window([TAPEDECK, "--pins", *target, program], tmp_path) as window:
        assert window.wait_for("Go")[0].startswith("┌")
        window.type("1\r2\r")
        window.wait_for("got ")


def test_it_follows_a_new_size(write, tmp_path):
    program = write("a.8trk", '"' + "".join(f"pin {n} 1 " for n in range(8)) + 'wait 999999 "')
    for target in [], ["--board", "pc"]:
        with Window([TAPEDECK, "--pins", *target, program], tmp_path, columns=60) as window:
            window.wait_for("Not all pins fit.")
            window.resize(80, 24)
            window.wait_for("7        ● high")


def test_a_piped_console_asks_the_terminal_nothing(tmp_path):
    os.mkfifo(tmp_path / "keys")
    with Window(["sh", "-c", f"exec {TAPEDECK} console --board pc <keys"], tmp_path) as window:
        with open(tmp_path / "keys", "w") as keys:
            screen = Stream(window.master)
            screen.until(PROMPT)
            print("run blink.3c", file=keys, flush=True)
            assert screen.until(b"led 1").endswith(b"\n\x1b7\x1b[999;999H\x1b8")


def test_a_pc_draws_it_on_its_screen_and_keeps_its_serial_line_plain(boot, tmp_path):
    desk = Desk(board := boot("pc"), tmp_path)
    desk.type("run button\r")
    desk.wait_for("[b] b        ○ reads 1")
    desk.type("b ")
    assert "[b] b        ■ reads 0" in desk.wait_for("LED      ■ on")[1]
    desk.type("\x03")
    assert desk.wait_for("interrupted")[0].startswith("┌────")
    said = board.until(PROMPT)
    assert b"read b\r\nled 1\r\n" in said and b"\x1b" not in said
    desk.type("help\r")
    board.until(PROMPT)
    assert "┌" not in "".join(desk.wait_for("languages:"))


def test_an_autorun_program_gets_the_screen_of_a_pc(boot, write, tmp_path):
    os.mkdir(tmp_path / "programs")
    write("programs/t.8trk", '#!tapedeck --pins\n"show T\\nwait 999999 "')
    image = build_image("pc", tmp_path, f"PROGRAMS={tmp_path}/programs", "AUTORUN=t.8trk",
                        "LANGS=8track", "PARTS=panel")
    desk = Desk(board := boot("pc", image=image, wait=False), tmp_path)
    eventually(lambda: display_in(desk.lines()) == T)
    board.send("\x03")
    board.until(b": interrupted")
