"""The command with --port."""
import fcntl
import os
import random
import signal
import socket
import struct
import subprocess
import termios
import zlib

import pytest
from harness import (CAT, CHATTER, LASTING, PATIENCE, PROMPT, SPIN, TAPEDECK, Relay, Stream,
                     ending, start_tapedeck, tapedeck)

EVERY_BYTE = bytes(range(256)) * 2 + b"\xfd\xf5\xfd\xf6\r\n\x1a\x1a"


def test_put_get_ls_and_rm_keep_every_byte(any_board, cable, write):
    with cable(any_board) as port:
        files = write("all.bin", EVERY_BYTE), write("é\u009b.3c", "")
        assert ending(tapedeck("put", "--quiet", "--port", port, *files)) == (0, b"", b"")
        assert ending(tapedeck("get", "--port", port, "all.bin")) == (0, EVERY_BYTE, b"")
        listing = tapedeck("ls", "--port", port).stdout.decode()
        assert "520  stored    all.bin\n" in listing and "é\\x9B.3c" in listing
        assert ("will not last" in listing) == (any_board.name not in LASTING)
        assert tapedeck("rm", "--port", port, "all.bin").returncode == 0
        for verb in ("get", "rm"):
            result = tapedeck(verb, "--port", port, "all.bin")
            assert (result.returncode, result.stdout) == (66, b"") and b"all.bin" in result.stderr


def test_control_bytes_pass_through_a_program(small_board, cable, write):
    text = bytes(range(128)) + b"\r\n\n\r"
    with cable(small_board) as port:
        assert ending(tapedeck("run", "--port", port, write(*CAT), stdin=text)) == (0, text, b"")


def test_tcp(small_board, write):
    with socket.create_server(("127.0.0.1", 0)) as server:
        port = f"tcp:127.0.0.1:{server.getsockname()[1]}"
        with start_tapedeck("run", "--port", port, write(*CAT)) as process:
            with server.accept()[0] as connection, Relay(small_board, connection.fileno()):
                assert process.communicate(b"hi", PATIENCE) == (b"hi", b"")


@pytest.mark.parametrize("keys, seen", [
    (b"run hel\x1b[", b"run hel"),
    (b"paste half.3c\r:a", b":a"),
    (b"run spin.8\r", b"spin.8\r\n"),
    (b"run spin.8\r" + b"x" * 600, b"spin.8\r\n"),
    (b"run chatter.8trk\r", b"y\r\n"),
    (b"run greet.3c\rAd", b"Ad"),
    (b"debug spin.8\rcontinue\r", b"continue"),
    (b"recv\r", b"cancels.\r\nC"),
    (b"recv\r\x02\x00\xffhalf.3c\x00", b"cancels.\r\nC"),
    (b"\xfd\xf5Uhalf a frame", b""),
], ids=["line", "paste", "running", "buffer full", "printing", "reading", "debugging", "ymodem",
        "ymodem packet", "frame"])
def test_it_takes_over_a_board_in_any_state(small_board, cable, keys, seen):
    small_board.paste(*SPIN)
    small_board.paste(*CHATTER)
    small_board.send(keys)
    if seen:
        small_board.until(seen)
    with cable(small_board) as port:
        result = tapedeck("ls", "--port", port)
    assert result.returncode == 0 and b"spin.8" in result.stdout and b"half" not in result.stdout


@pytest.mark.parametrize("program", [CHATTER, ("ask.3c", ":?._"), ("quiet.3c", ":!.V\n:1J")])
def test_the_prompt_comes_back_if_the_host_vanishes(small_board, cable, write, program):
    with cable(small_board) as port, start_tapedeck("run", "--port", port, write(*program)) as host:
        host.stdout.read(1)
        host.kill()
    small_board.until(PROMPT)
    assert small_board.command("mem").startswith("pool")


def test_a_new_host_takes_over_from_a_vanished_one(small_board, cable, write):
    with cable(small_board) as port:
        with start_tapedeck("run", "--port", port, write(*CHATTER)) as host:
            host.stdout.read(1)
            host.kill()
        assert ending(tapedeck("run", "--port", port, write(*CAT), stdin=b"new")) == (0, b"new",
                                                                                      b"")


def test_ctrl_c_stops_an_endless_print(small_board, cable, write):
    with cable(small_board) as port, start_tapedeck("run", "--port", port, write(*CHATTER)) as host:
        host.stdout.read(1)
        host.send_signal(signal.SIGINT)
        assert host.communicate(timeout=PATIENCE)[1].endswith(b"error: interrupted\n")
        assert host.returncode == 130


def test_a_line_that_spoils_one_byte_in_1000_gives_exact_output(boot, cable, write):
    generators = {True: random.Random(1), False: random.Random(2)}
    faults = []

    def spoil(data, to_board):
        result = bytearray()
        for byte in data:
            if generators[to_board].randrange(1000) > 0:
                result.append(byte)
                continue
            faults.append(to_board)
            if generators[to_board].randrange(2):
                result.append(byte ^ 1 << generators[to_board].randrange(8))
        return bytes(result)

    text = "".join(f"line {number} λ\n" for number in range(1500)).encode()
    with cable(boot("netduinoplus2"), spoil=spoil) as port:
        assert ending(tapedeck("run", "--port", port, write(*CAT), stdin=text)) == (0, text, b"")
        assert tapedeck("put", "--port", port, write("text.3c", text)).returncode == 0
        assert tapedeck("get", "--port", port, "text.3c").stdout == text
    assert faults.count(True) > 20 and faults.count(False) > 20


def test_port_troubles_say_what_to_do(pty, tmp_path):
    def advice(port):
        result = tapedeck("ls", "--port", port)
        assert result.returncode == 74
        return result.stderr.decode()

    assert "check the cable and the name" in advice(tmp_path / "ttyNONE")
    assert "takes a serial device" in advice(__file__)
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        assert "server is running" in advice(f"tcp:127.0.0.1:{unheard.getsockname()[1]}")
    assert "is powered" in advice(os.ttyname(pty[1]))
    fcntl.flock(pty[1], fcntl.LOCK_EX)
    assert "close the other program" in advice(os.ttyname(pty[1]))


def test_a_forbidden_port_says_what_to_do(pty):
    def lose_privileges():
        if os.geteuid() == 0:
            os.setuid(65534)

    os.chmod(os.ttyname(pty[1]), 0)
    # By descriptor, since another user may not be able to reach the checkout.
    with open(TAPEDECK, "rb") as command:
        result = tapedeck("ls", "--port", os.ttyname(pty[1]), preexec_fn=lose_privileges,
                          executable=f"/proc/self/fd/{command.fileno()}",
                          pass_fds=[command.fileno()])
    assert result.returncode == 74 and b"dialout" in result.stderr


def test_closing_the_port_will_not_drop_dtr(small_board, cable, pty):
    mode = termios.tcgetattr(pty[1])
    mode[2] |= termios.HUPCL
    termios.tcsetattr(pty[1], termios.TCSANOW, mode)
    with cable(small_board) as port:
        assert tapedeck("ls", "--port", port).returncode == 0
    assert not termios.tcgetattr(pty[1])[2] & termios.HUPCL


def test_a_long_transfer_shows_progress_on_a_terminal(pty, write):
    with open(pty[1], "wb", closefd=False) as terminal:
        subprocess.run([TAPEDECK, "put", "--board", "pc",
                        write("long.8", " " * 4096)], stderr=terminal, check=True, timeout=PATIENCE)
    Stream(pty[0]).until(b"long.8 [" + b"#" * 15 + b" " * 15 + b"]  50%")


def test_a_second_client_written_from_the_manual(small_board):
    def ask(kind, sequence, payload=b""):
        body = kind + bytes([sequence]) + payload
        body += struct.pack("<I", zlib.crc32(body))
        small_board.send(b"\xfd\xf5" + body.replace(b"\xfd", b"\xfd\xf7") + b"\xfd\xf6")
        small_board.until(b"\xfd\xf5")
        reply = small_board.until(b"\xfd\xf6").replace(b"\xfd\xf7", b"\xfd")
        assert reply[1] == sequence and reply[-4:] == struct.pack("<I", zlib.crc32(reply[:-4]))
        return reply[:1], reply[2:-4]

    assert ask(b"L", 9) == (b"n", b"")
    kind, hello = ask(b"H", 0, struct.pack("<II", 1, 0xFD00FD))
    assert (kind, *struct.unpack("<III", hello)[:2]) == (b"h", 1, 0xFD00FD)
    assert ask(b"U", 1, b" ,.") == ask(b"U", 1, b" ,.") == (b"d", b"\0")
    assert ask(b"R", 2, b"--max-steps 99 x.8") == (b"w", b"")
    assert ask(b"I", 3, b"A") == (b"o", b"A")
    kind, outcome = ask(b"N", 4)
    steps, result, _, line, column, state, message = struct.unpack("<QqIIIB83s", outcome)
    assert (kind, steps, result, line, column, state, message[0]) == (b"r", 3, 65, 0, 0, 2, 0)
    assert ask(b"B", 5) == (b"d", b"\0")
    small_board.until(PROMPT)
