"""recv, against lrzsz."""
import random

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
