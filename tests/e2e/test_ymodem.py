"""recv, against lrzsz."""
import itertools
import random
import time

import pytest
from harness import tapedeck, ymodem


def stored(board, cable, name):
    with cable(board) as port:
        return tapedeck("get", "--port", port, name).stdout


@pytest.mark.parametrize("flags", [[], ["-k"]], ids=["128", "1024"])
def test_a_batch_arrives_exactly(any_board, cable, write, flags):
    files = {
        "random.bin": random.Random(1).randbytes(2500) + b"\xfd\xf5\x03\x18\x18",
        "padded.3c": b"real\x1a\x1a",
        "block.3c": b"\x1a" * 128,
        "empty.3c": b"",
    }
    status, said = ymodem(any_board, *flags, *(write(*file) for file in files.items()))
    assert status == 0 and "files stored: 4" in said
    for name, contents in files.items():
        assert stored(any_board, cable, name) == contents


def test_block_numbers_wrap(boot, cable, write):
    board = boot("pc")
    contents = random.Random(2).randbytes(300 * 128)
    assert ymodem(board, write("long.bin", contents))[0] == 0
    assert stored(board, cable, "long.bin") == contents


def after(count, replace):
    """Passes the bytes from number `count` on through `replace(offset, byte)`."""
    offsets = iter(range(-count, 10**9))

    def spoil(data, to_board):
        if not to_board:
            return data
        return b"".join(bytes([byte]) if offset < 0 else replace(offset, bytes([byte]))
                        for byte, offset in zip(data, offsets))
    return spoil


@pytest.mark.parametrize("damage", [b"", b"?"], ids=["dropped", "changed"])
def test_a_damaged_packet_is_sent_again(small_board, cable, write, damage):
    spoil = after(300, lambda offset, byte: damage if offset == 0 else byte)
    assert ymodem(small_board, write("a.3c", "x" * 600), spoil=spoil)[0] == 0
    assert stored(small_board, cable, "a.3c") == b"x" * 600


# Of all that sb sends: two headers and a last one, an EOT for each file, and blocks of 133 bytes.
BLOCK_3, FIRST_EOT = 3 * 133, 6 * 133


@pytest.mark.parametrize("start, damage", [
    (0, b"\3"), (BLOCK_3, b""), (BLOCK_3, b"\3"), (BLOCK_3, b"\2"), (BLOCK_3, b"\3\1"),
    (BLOCK_3 + 133, b""), (FIRST_EOT, b""), (FIRST_EOT, b"\3"), (FIRST_EOT, b"\1"),
    (FIRST_EOT + 1, b"\4"), (FIRST_EOT + 2 + 2 * 133, b"\3"),
])
def test_a_packet_whose_first_byte_is_wrong_is_sent_again(small_board, cable, write, start, damage):
    files = {"a.3c": b"\xfd\xf5\x03\x18\x18" * 120, "b.3c": b":b.q"}
    spoil = after(start, lambda offset, byte: damage if offset == 0 else byte)
    status, said = ymodem(small_board, *(write(*file) for file in files.items()), spoil=spoil)
    assert status == 0 and said.endswith("\r\nfiles stored: 2\r\n") and "error" not in said
    assert {name: stored(small_board, cable, name) for name in files} == files


@pytest.mark.parametrize("position, damage", [
    (0, b"\x15"), (0, b"G"), (1, b""), (2, b""), (2, b"G"), (4, b""), (4, b"\x18"),
    (4, b"\x06\x06"), (8, b""),
])
def test_a_wrong_reply_does_no_harm(small_board, cable, write, position, damage):
    """The board says C, ACK, C, an ACK for each of five blocks, and one for the EOT."""
    positions = itertools.count()

    def spoil(data, to_board):
        return data if to_board else b"".join(
            damage if next(positions) == position else bytes([byte]) for byte in data)

    assert ymodem(small_board, write("a.3c", "x" * 600), spoil=spoil)[0] == 0
    assert stored(small_board, cable, "a.3c") == b"x" * 600


def test_a_sender_may_be_silent_between_files(small_board, write):
    def pause(offset, byte):
        time.sleep(4 if offset == 0 else 0)  # the silence that is tested
        return byte

    status, said = ymodem(small_board, write("a.3c", "x" * 600), write("b.3c", ":b.q"),
                          spoil=after(FIRST_EOT + 1, pause))
    assert status == 0 and "files stored: 2" in said


@pytest.mark.parametrize("start", [266, 300], ids=["between packets", "inside one"])
def test_a_cancelled_upload_keeps_the_good_file(small_board, write, start):
    small_board.paste("a.3c", "good")
    spoil = after(start, lambda offset, byte: b"\x18" * 5 if offset == 0 else b"")
    assert "error: cancelled" in ymodem(small_board, write("a.3c", "x" * 600), spoil=spoil)[1]
    assert small_board.command("cat a.3c") == "good\n"


def test_a_file_that_cannot_fit_is_refused(small_board, write):
    small_board.paste("a.3c", "good")
    assert "a.3c: error: the store is full" in ymodem(small_board, write("a.3c", "x" * 9000))[1]
    assert small_board.command("cat a.3c") == "good\n"


def test_ctrl_c_leaves_recv(small_board):
    small_board.send("recv\r\n\x03")
    assert "cancelled" in small_board.answer()
