"""Images that are only one program."""
import pytest
from harness import BOARDS, BUILD, ROOT, build_image, make, tapedeck
from pico import FLASH, STORE
from test_stm32_flash import FULL_LOG
from wiring import power_up

CTRL_R = "\x12"


@pytest.fixture
def solo(tmp_path):
    def build(board, program):
        return build_image(board, tmp_path / "out", f"SOLO={ROOT / 'programs' / program}")
    return build


def flash_size(image):
    return image.with_suffix(".bin").stat().st_size


@pytest.mark.parametrize("program, most", [("hello.8", 6 * 1024), ("hello.3c", 10 * 1024),
                                           ("bottles.8trk", None), ("factorials.stape", None),
                                           ("primes.tapes", None), ("root-of-two.3c", None),
                                           ("fountain.8", None)])
def test_it_prints_what_the_command_does_and_is_small(boot, solo, program, most):
    image = solo("microbit", program)
    assert most is None or flash_size(image) <= most
    expected = tapedeck(ROOT / "programs" / program).stdout.replace(b"\n", b"\r\n")
    board = boot("microbit", image=image, wait=False)
    assert board.until(expected) == b"\r"
    board.send("ls\r" + CTRL_R)
    assert board.until(expected).strip() in (b"", b"result: 0 (rejected)")


@pytest.mark.parametrize("name", [board for board in BOARDS if board != "microbit"])
def test_each_board_reads_and_reports_an_error(boot, solo, write, name):
    text = "\ufeff#!/usr/bin/env -S tapedeck --lang 3c --upstream\r\n:¿._.V\r\n:2i+\r\n\r\n"
    board = boot(name, image=solo(name, write("it's mine", text.encode("utf-16-le"))), wait=False)
    board.until("¿".encode())
    board.send("ab\x7fc\r")
    board.until(b"\r\nac\r\nit's mine:3:4: error: cannot add an integer and a string\r\n")


def test_it_has_pins_if_the_file_asks(solo):
    chip = power_up("microbit-v2", solo("microbit-v2", "blink.8trk").with_suffix(".bin"))
    chip.run_for(2200)
    assert [round(time, -5) for time, _ in chip.history(21)[-4:]] == [
        500_000, 1_000_000, 1_500_000, 2_000_000]
    chip.typed += b"\x03"
    assert chip.until(b": error: interrupted\r\n") == "\rblink.8trk:2:32"


def test_stored_programs_are_left_alone(boot, solo, write, tmp_path):
    pico = boot("pico", "-flash", write("flash", bytes(STORE) + FULL_LOG), wait=False,
                image=solo("pico", "hello.3c").with_suffix(".uf2"))
    pico.until(b"Hello, world!")
    assert pico.memory(FLASH + STORE, len(FULL_LOG), tmp_path) == FULL_LOG


def test_what_cannot_run_is_explained(write, tmp_path):
    def build(program, *targets):
        return make("-f", "mk/image.mk", "BOARD=stm32vldiscovery", f"BUILD={BUILD}",
                    f"OUT={tmp_path / 'out'}", f"SOLO={program}", *targets)

    for program, message in [(write("a.stape", "a["), "a.stape:1:2: error: this '['"),
                             (write("a.txt", "q"), "a.txt: error: unknown extension"),
                             (tmp_path / "none.8", "none.8: error: no such file")]:
        result = build(program)
        assert result.returncode != 0 and message in result.stderr
    result = build(write("long.8", "+" * 8000), "size")
    assert "may be too large to load" in result.stderr and "flash" in result.stdout
