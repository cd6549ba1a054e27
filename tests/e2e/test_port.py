"""Sharing the port, and the terminal, with other programs."""
import os
import select
import signal
import subprocess
import termios

import pytest
from harness import PATIENCE, PROMPT, ROOT, TAPEDECK, Stream, eventually, start_tapedeck, tapedeck
from terminals import Client, Window, command_for

OTHERS = pytest.mark.parametrize("name", ["minicom", "picocom", "screen", "tio", "kermit"])
GREET = ROOT / "programs" / "greet.3c"


@pytest.mark.parametrize("words, status", [
    ("get --port $P hello.3c >&-", 74), ("ls --port $P >&-", 74),
    (f"run {GREET} >&-", 74), (f"run --port $P {GREET} >&-", 74),
    (f"run {GREET} <&-", 70), (f"run --port $P {GREET} <&-", 70),
    (f"run --board microbit {GREET} <&- 2>&-", 70), ("get --port $P none.3c 2>&-", 66),
])
def test_a_closed_stream_is_not_taken_by_the_port(small_board, cable, words, status):
    sent = bytearray()

    def listen(data, to_board):
        sent.extend(data if to_board else b"")
        return data

    with cable(small_board, spoil=listen) as port:
        result = subprocess.run(f"{TAPEDECK} {words}", shell=True, env={**os.environ, "P": port},
                                stdin=subprocess.DEVNULL, capture_output=True, timeout=PATIENCE)
    assert result.returncode == status
    assert b"world" not in sent and b"error" not in sent and b"built-in" not in sent


@OTHERS
def test_the_program_that_holds_the_port_is_named(small_board, cable, tmp_path, name):
    with cable(small_board) as port:
        with Client(name, port, tmp_path):
            refusal = tapedeck("ls", "--port", port)
        assert refusal.returncode == 74 and b"is in use" in refusal.stderr
        assert f"{name} (process".encode() in refusal.stderr.lower()
        assert tapedeck("ls", "--port", port).returncode == 0


@OTHERS
def test_no_other_program_gets_the_port_from_us(small_board, cable, tmp_path, name):
    with cable(small_board) as port, Client("tapedeck", port, tmp_path) as console:
        os.chmod(port, 0o666)
        with Window(command_for(name, port), "/", unprivileged=True) as other:
            eventually(lambda: "busy" in "".join(other.lines()) or other.process.poll() is not None
                       or "denied" in "".join(other.lines()))
            console.type("run hello.3c\r")
            console.wait_for("Hello, world!")


def test_the_port_is_freed_even_if_we_are_killed(small_board, cable, tmp_path):
    with cable(small_board) as port:
        with Window(command_for("tapedeck", port), tmp_path) as console:
            console.wait_for("Ctrl-] leaves")
        assert tapedeck("ls", "--port", port).returncode == 0


def test_ctrl_q_leaves_only_when_it_is_pressed_twice(pty, tmp_path):
    board = Stream(pty[0])
    with Window(command_for("tapedeck", os.ttyname(pty[1])), tmp_path) as console:
        console.wait_for("Ctrl-] leaves, as does Ctrl-Q twice.")
        eventually(lambda: not termios.tcgetattr(console.slave)[3] & termios.ICANON)
        for keys in "\x11", "a", "\x11", "pasted\x11\x11", "\x11\x11pasted", "\x11":
            console.type(keys)
            assert board.until(keys.encode()) == b""
        console.type("\x11")
        assert console.wait_for_exit() == 0


def test_piped_input_may_hold_ctrl_q(pty):
    with start_tapedeck("console", "--port", os.ttyname(pty[1])) as console:
        Stream(console.stderr.fileno()).until(b"Connected")
        for keys in b"\x11\x11", b"more":
            console.stdin.write(keys)
            Stream(pty[0]).until(keys)
        console.stdin.write(b"\x1d")
        assert console.wait(PATIENCE) == 0


@pytest.mark.parametrize("lines, marks", [(100_000, 0), (300_000, 1)])
def test_the_console_reads_on_while_its_own_output_is_blocked(pty, lines, marks):
    """A serial line would not wait. This one does, so all of it is sent only if it is read."""
    text = b"".join(b"%d\n" % number for number in range(lines))
    with start_tapedeck("console", "--port", os.ttyname(pty[1])) as console:
        Stream(console.stderr.fileno()).until(b"Connected")
        os.set_blocking(pty[0], False)
        Stream(pty[0]).send(text)
        before, *after = console.communicate(timeout=PATIENCE)[0].split(b"<output lost here>")
    assert len(after) == marks and text.startswith(before) and len(before) >= min(len(text), 10**6)
    assert all(text.endswith(rest) for rest in after)


def test_ctrl_z_keeps_the_connection(small_board, cable, tmp_path):
    replies = []

    def count_replies(data, to_board):
        replies.extend([] if to_board else data.split(b"\xfd\xf6")[1:])
        return data

    with cable(small_board, spoil=count_replies) as port, Window(["sh", "-im"], tmp_path) as shell:
        shell.type(f"{TAPEDECK} debug --port {port} {GREET}\r")
        shell.wait_for("debug>")
        shell.type("\x1a")
        shell.wait_for("Stopped")
        replies.clear()
        eventually(lambda: len(replies) >= 9)  # two a second, so past the board's time limit
        shell.type("fg\rstep 3\r")
        shell.wait_for("step 3  at")
        shell.type("quit\r")
        shell.type("echo status $?\r")
        shell.wait_for("status 0")


@pytest.mark.parametrize("raw", [False, True], ids=["default", "raw"])
@pytest.mark.parametrize("line", ["mem", "help", "run echo.8", "paste a.8", "debug hello.8"])
def test_a_host_that_echoes_is_told_so_once(small_board, cable, pty, line, raw):
    mode = termios.tcgetattr(pty[1])
    mode[3] |= termios.ECHO | termios.ECHOCTL | (0 if raw else termios.ICANON)
    mode[0] |= 0 if raw else termios.ICRNL
    mode[1] |= 0 if raw else termios.OPOST | termios.ONLCR
    termios.tcsetattr(pty[1], termios.TCSANOW, mode)
    reader = Stream(pty[1])
    with cable(small_board):
        reader.send(line + "\n")
        reader.until(b"error: the host echoes what it is sent; run stty")
        while select.select([reader.fd], [], [], 1)[0]:
            reader.fill()
            assert len(reader.unread) < 200
    assert b"host echoes" not in reader.unread


def test_feeding_a_program_as_the_manual_says(small_board, cable, write, tmp_path):
    script = (ROOT / "docs/console.md").read_text().partition("```sh\nP=/dev/ttyACM0\n")[2]
    write("mine.3c", ":6i:7i*.q\n")
    with cable(small_board) as port, subprocess.Popen(
            ["sh", "-c", script.partition("```")[0]], cwd=tmp_path, env={**os.environ, "P": port},
            stdout=subprocess.PIPE, start_new_session=True) as shell:
        try:
            Stream(shell.stdout.fileno()).until(b"\n42\r\n" + PROMPT)
        finally:
            os.killpg(shell.pid, signal.SIGKILL)


@pytest.mark.parametrize("name", ["minicom", "picocom", "screen"])
def test_editing_across_the_last_column_shows_what_is_entered(small_board, cable, tmp_path, name):
    left, right = "\x1b[D", "\x1b[C"
    text = "0123456789" * 9
    said = bytearray()

    def listen(data, to_board):
        said.extend(b"" if to_board else data)
        return data

    edited = "<" + text[:66] + "x" + text[66:67] + text[70:-1] + ">"
    with cable(small_board, spoil=listen) as port, Client(name, port, tmp_path) as client:
        client.type(f"{text}\x7f>{left * 20}\x7f\x7f\x7f{left}x{right * 9}\x1b[H<\r")
        shown = "".join(client.wait_for("unknown command")).rpartition("tapedeck> <")[2]
    assert ("<" + shown).startswith(f"{edited}error: unknown command '")
    assert f"'{edited}'".encode() in said
