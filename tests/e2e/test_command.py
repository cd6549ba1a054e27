"""The native command."""
import os
import signal
import subprocess
import termios

import pytest
from harness import (CAT, CHATTER, PATIENCE, SPIN, TAPEDECK, Stream, ending, eventually,
                     start_tapedeck, tapedeck)

TARGETS = pytest.mark.parametrize("target", [[], ["--board", "netduinoplus2"]],
                                  ids=["native", "board"])


def test_help_and_version():
    assert b"usage: tapedeck run" in tapedeck("--help").stdout
    assert tapedeck("run", "--version").stdout.startswith(b"tapedeck 1.")


@pytest.mark.parametrize("arguments, message", [
    ([], "usage:"),
    (["walk"], "unknown command 'walk'"),
    (["run"], "run takes one FILE"),
    (["run", "--fast", "x"], "unknown option '--fast'"),
    (["run", "--lang", "c", "x"], "one of: 8track 3c stape tapes 8lang"),
    (["run", "--max-steps", "-1", "x"], "--max-steps takes a number from 0 to 2^64"),
    (["run", "--max-steps=18446744073709551616", "x"], "--max-steps takes a number from 0 to 2^64"),
    (["run", "-p0", "x"], "-p takes a number from 1 to 2^32"),
    (["run", "--memory", "2G", "x"], "--memory takes a size"),
    (["run", "--board", "pc", "--port", "p", "x"], "not both"),
    (["run", __file__], "unknown extension"),
    (["ports", "x"], "ports takes no NAME"),
    (["ls", "--board", "toaster"], "netduinoplus2 nucleo-f4 pc "),
])
def test_usage_errors(arguments, message):
    result = tapedeck(*arguments)
    assert result.returncode == 64 and message in result.stderr.decode()


@TARGETS
@pytest.mark.parametrize("name, source, options, status, output, errors", [
    ("calc.3c", ":5.V\n:1i:a+", [], 70, "5\n",
     "calc.3c:2:6: error: cannot add a string and an integer\n"),
    ("a.STAPE", "[", [], 65, "", "a.STAPE:1:1: error: this '[' has no partner\n"),
    ("a.8", b" \n \xe9", [], 65, "", "a.8:2:2: error: invalid bytes; save the file as UTF-8\n"),
    ("a.txt", " ---", ["--lang", "8lang"], 253, "", ""),
    ("a.8", " ++", ["--max-steps", 3], 2, "", ""),
    ("a.8", " ++", ["--max-steps", 2], 124, "", "a.8:1:3: error: step limit of 2 reached\n"),
    ("a.8tk", '"o""e`>1.>2.d^', ["-s", 1], 0, "o1", "e"),
    ("a.8trk", "#\n" * 9, ["--programs=9"], 0, "", ""),
    ("a b.3c", ":a.q", ["--upstream"], 0, "a", ""),
])
def test_endings(target, write, tmp_path, name, source, options, status, output, errors):
    write(name, source)
    result = tapedeck("run", *target, *options, name, cwd=tmp_path)
    assert ending(result) == (status, output.encode(), errors.encode())


@TARGETS
def test_stats(target, write):
    lines = tapedeck("run", *target, "--stats", write("a.3c", ":a.q")).stderr.decode().splitlines()
    assert lines[0] == "steps: 3" and int(lines[1].removeprefix("peak memory: ")) > 0


def test_finding_the_file(write, tmp_path):
    write("hi.stape", "CO_::x")
    assert tapedeck("run", tmp_path / "hi").stdout == b"x"
    assert ending(tapedeck("run", "no\x1b.3c")) == (66, b"", b"no\\x1B.3c: error: no such file\n")
    assert tapedeck("run", tmp_path).returncode == 66


@TARGETS
def test_output_is_flushed_before_input_is_awaited(target, write):
    with start_tapedeck("run", *target, write("ask.3c", ":?._.q")) as process:
        Stream(process.stdout.fileno()).until(b"?\n")
        assert process.communicate(b"yes\n", PATIENCE) == (b"yes\n", b"")


@TARGETS
def test_a_terminal_sees_output_at_once_and_ctrl_c_gives_130(target, write, pty):
    command = [TAPEDECK, "run", *target, write("a.3c", ":!.V\n:1J")]
    with subprocess.Popen(command, stdout=pty[1], stderr=subprocess.PIPE) as process:
        Stream(pty[0]).until(b"!")
        process.send_signal(signal.SIGINT)
        assert b"error: interrupted" in process.communicate(timeout=PATIENCE)[1]
        assert process.returncode == 130


@TARGETS
def test_a_closed_pipe_ends_it_quietly(target, write):
    with start_tapedeck("run", *target, write(*CHATTER)) as process:
        process.stdout.read(1)
        process.stdout.close()
        assert process.wait(PATIENCE) == -signal.SIGPIPE
        assert process.stderr.read() == b""


def test_a_full_disk_is_reported(write):
    with open("/dev/full", "w") as full:
        result = subprocess.run([TAPEDECK, "run", write(*CHATTER)], stdout=full,
                                stderr=subprocess.PIPE, timeout=PATIENCE)
    assert result.returncode == 74 and b"No space left" in result.stderr


def is_running(pid):
    try:
        with open(f"/proc/{pid}/stat") as status:
            return status.read().rpartition(") ")[2][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_emulator_is_left_behind(write, number):
    with start_tapedeck("run", "--board", "microbit", write("a.3c", ":?._")) as process:
        process.stdout.read(1)
        with open(f"/proc/{process.pid}/task/{process.pid}/children") as children:
            emulator, = children.read().split()
        process.send_signal(number)
        assert process.wait(PATIENCE) == (130 if number == signal.SIGINT else -number)
    eventually(lambda: not is_running(emulator))


@pytest.mark.parametrize("leave", ["key", "signal"])
def test_console_passes_ctrl_c_and_restores_the_terminal(pty, leave):
    master, slave = pty
    before = termios.tcgetattr(slave)
    terminal = Stream(master)
    with subprocess.Popen([TAPEDECK, "console", "--board", "stm32vldiscovery"], stdin=slave,
                          stdout=slave, stderr=slave) as process:
        terminal.until(b"Ctrl-] leaves")
        terminal.until(b"tapedeck> ")
        terminal.send(f"paste {SPIN[0]}\r{SPIN[1]}\x04run {SPIN[0]}\r\x03")
        terminal.until(b"interrupted")
        if leave == "key":
            os.write(master, b"\x1d")
        else:
            process.terminate()
        assert process.wait(PATIENCE) == (0 if leave == "key" else -signal.SIGTERM)
    assert termios.tcgetattr(slave) == before


@TARGETS
def test_invalid_input_bytes_read_as_replacements(target, write):
    result = tapedeck("run", *target, write(*CAT), stdin=b"a\xff\xe2\x82b\xf0\x9f")
    assert result.stdout.decode() == "a\ufffd\ufffd\ufffdb\ufffd\ufffd"
