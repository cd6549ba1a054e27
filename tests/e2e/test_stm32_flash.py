"""The STM32s' real binaries, against a model of their flash."""
import contextlib
import struct
import zlib

import pytest
from harness import PROMPT, SPIN, ending, eventually, tapedeck, ymodem
from stm32 import CHIPS, Stm32

EVERY_CHIP = pytest.mark.parametrize("name", CHIPS)
LONGEST_ERASE = 2  # seconds, for a sector of 128K


def start(*arguments, **options):
    return contextlib.closing(Stm32(*arguments, **options))


def record(name, contents):
    body = struct.pack("<H", len(contents)) + name + b"\0" + contents
    body += b"\xff" * (-len(body) % 4)
    return struct.pack("<HHI", 8 + len(body), 0xFFFF ^ 8 + len(body), zlib.crc32(body)) + body


# As docs/store.md gives it. It has as many records as a log can, so a change must move banks.
FULL_LOG = (b"DPCK" + struct.pack("<III", 1, 1, 0xFFFFFFFE) + record(b"kept.3c", b":k.q")
            + record(b"a.3c", b"old") * 255)


@EVERY_CHIP
def test_programs_last_and_one_starts_at_boot(name):
    with start(name, store=bytes(range(256)) * 256) as board:
        assert b"RAM" not in board.banner
        assert board.paste("a.3c", ":m.q") == "a.3c: stored 4 bytes"
        assert board.command("autorun a.3c") == "autorun: a.3c\n"
        assert board.command("reboot").endswith("autorun: a.3c\nm\n")
        assert "will not last" not in board.command("ls")
    assert board.store().startswith(
        b"DPCK\1\0\0\0\1\0\0\0\xfe\xff\xff\xff" + record(b"a.3c", b":m.q"))


@EVERY_CHIP
def test_in_qemu_the_same_binary_says_that_it_uses_ram(boot, name):
    assert b"programs are kept in RAM" in boot(name).banner


@EVERY_CHIP
def test_a_power_cut_leaves_each_file_old_or_new(name):
    with start(name, store=FULL_LOG) as board:
        board.paste("a.3c", "new")
    assert board.erases > 0
    seen = set()
    for cut_at in {1, board.erases, *range(board.erases + 1, board.operations + 1, 4),
                   board.operations, board.operations + 1}:
        with start(name, store=FULL_LOG, cut_at=cut_at) as cut:
            cut.send("paste a.3c\rnew\x04autorun kept.3c\r")
            eventually(cut.halted.is_set)
        with start(name, store=cut.store()) as after:
            seen.add(after.command("cat a.3c"))
            assert after.command("run kept.3c") == "k\n"
            assert after.paste("b.8", "+") == "b.8: stored 1 bytes"
    assert seen == {"old\n", "new\n"}


def test_the_link_waits_for_a_slow_erase(cable, write):
    with start("netduinoplus2", store=FULL_LOG, erase_seconds=LONGEST_ERASE + 0.1) as board:
        with cable(board) as port:
            assert ending(tapedeck("put", "--port", port, write("a.3c", "new"))) == (0, b"", b"")
            assert tapedeck("get", "--port", port, "a.3c").stdout == b"new"
        assert board.erases == 2


@pytest.mark.parametrize("name, size, most_seconds", [("stm32vldiscovery", 30_000, 0.2),
                                                      ("nucleo-f4", 65_000, 2)])
def test_moving_a_large_file_keeps_the_link_answered(cable, write, name, size, most_seconds):
    """No silence is longer than one erase, or than writing 4 KiB."""
    log = FULL_LOG[:16] + record(b"large.8", bytes(size)) + bytes(4)  # spoilt at its end
    with start(name, store=log) as board, cable(board) as port:
        assert ending(tapedeck("put", "--port", port, write("a.3c", "new"))) == (0, b"", b"")
    assert board.operations > size / 4 and board.longest_silence <= most_seconds


def test_ymodem_waits_for_a_slow_erase(write):
    with start("netduinoplus2", store=FULL_LOG, erase_seconds=LONGEST_ERASE) as board:
        status, said = ymodem(board, write("a.3c", "new"), write("b.3c", "more"))
        assert status == 0 and "files stored: 2" in said
        assert board.command("cat a.3c") == "new\n"


def test_a_file_too_long_for_a_record_is_refused(cable, write):
    with start("netduinoplus2") as board, cable(board) as port:
        refusal = tapedeck("put", "--port", port, write("a.8", "+" * 65_530))
    assert refusal.returncode == 71 and b"a file has at most 65458 bytes" in refusal.stderr


@EVERY_CHIP
def test_the_led_shows_waiting_and_running(name):
    def share_lit(board, ticks):
        board.led.clear()
        eventually(lambda: len(board.led) > ticks)
        return sum(board.led[1:ticks + 1]) / ticks

    with start(name) as board:
        assert 0.05 < share_lit(board, 100) < 0.2
        board.paste(*SPIN)
        board.send("run spin.8\r")
        board.until(b"spin.8\r\n")
        assert share_lit(board, 12) == 1
        board.send("\x03")
        board.until(PROMPT)
