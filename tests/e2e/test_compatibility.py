"""Against the releases: their stored programs, their end of the link, and folders for them."""
import re
import subprocess
from pathlib import Path

import pytest
from harness import BUILD, CAT, PATIENCE, ROOT, TAPEDECK, build_image, ending, make, tapedeck
from pico import store_offset
from releases import RELEASES
from sources import add_language, copy_renamed, copy_tapes_as_mine, make_image, replace
from test_stm32_flash import FULL_LOG, LONGEST_ERASE, start

# The last 64 KiB of a micro:bit's flash, after 1.0 had stored these, replaced and removed
# others until it changed banks, and been given `autorun hello.3c`.
DUMP = Path(__file__).with_name("store-format-1.bin")
STORED = {
    "hello.3c": b">:kept since 1.0.0:|.q",
    "every-byte.bin": bytes(range(256)) * 20,
    "empty.8": b"",
    "é" + "n" * 55 + ".stape": b"CO_::x",
    "replaced.tapes": b"9" * 7000,
}


def test_a_store_in_format_1_opens_whole_and_takes_more(boot, cable, write):
    firmware = (BUILD / "microbit" / "tapedeck.bin").read_bytes()
    board = boot("microbit", image=write("flash.bin", firmware.ljust(0x30000) + DUMP.read_bytes()))
    assert board.banner.endswith(b"autorun: hello.3c\r\nkept since 1.0.0\r\n")
    assert set(re.findall(r"stored +(\S+)", board.command("ls"))) == set(STORED)
    with cable(board) as port:
        for _ in range(4):  # enough to change banks again
            assert tapedeck("put", "--port", port, write("new.8", "+" * 9000)).returncode == 0
        for name, contents in STORED.items():
            assert ending(tapedeck("get", "--port", port, name)) == (0, contents, b"")


def release_of(*versions):
    return pytest.mark.parametrize("release", versions, indirect=True)


def check_fallbacks(port, release):
    """Today's command on a release's firmware, which has cat.stape stored."""
    def ask(*words):
        return tapedeck(*words, "--port", port, stdin=b"hi", cwd=release)

    assert ending(ask("run", "cat")) == (0, b"hi", b"")
    assert ask("run", "none").returncode == 66
    status, _, message = ending(ask("autorun", "cat"))
    if release.name == "1.2":
        assert b"the store is in RAM" in message
        assert ending(ask("--pins", "--lang", "3c", "-e", ">:led 1:|.q")) == (0, b"", b"")
        assert b"--seed needs newer firmware" in ask("--pins", "--seed", 1, "cat").stderr
    else:
        assert status == 74 and b"type it in tapedeck console" in message
        assert b"--pins needs newer firmware" in ask("run", "--pins", "cat").stderr
    marked = ask("-e", "#!tapedeck --lang 3c --upstream\n:a..q")
    if release.name == "1.0":
        assert marked.returncode == 74 and b"a #! line needs newer firmware" in marked.stderr
    else:
        assert ending(marked) == (0, b"aa", b"")


@pytest.mark.parametrize("built_release", RELEASES, indirect=True)
def test_either_end_of_the_link_may_be_the_release(built_release, boot, boot_pico, cable, write):
    release = built_release
    program = write(*CAT)

    def ask(*words, stdin=b""):
        return subprocess.run([command, *words, "--port", port], input=stdin, check=True,
                              capture_output=True, timeout=PATIENCE).stdout

    for command, image in [(release / "build/host/tapedeck", None),
                           (TAPEDECK, release / "build/netduinoplus2/tapedeck.elf")]:
        with cable(boot("netduinoplus2", image=image)) as port:
            assert ask("run", program, stdin=b"hi") == b"hi"
            assert b"step 2" in ask("debug", ROOT / "programs/hello.8", stdin=b"step 2\n")
            assert ask("put", program) == b"" and ask("get", CAT[0]) == CAT[1].encode()
            assert CAT[0].encode() in ask("ls")
            if image:
                check_fallbacks(port, release)
            assert ask("rm", CAT[0]) == b"" and CAT[0].encode() not in ask("ls")

    with start("netduinoplus2", store=FULL_LOG, erase_seconds=LONGEST_ERASE + 0.1) as board:
        with cable(board) as port:
            command = release / "build/host/tapedeck"
            assert ask("put", program) == b"" and board.erases == 2

    flash = write("flash", bytes(store_offset("pico")) + FULL_LOG[:16] + b"\xff" * (512 << 10))
    with cable(boot_pico("-flash", flash, timing="worst", serial=False).move_to_usb()) as port:
        assert ask("put", write("a.8", "+" * 65000)) == b"" and ask("get", "a.8") == b"+" * 65000


@release_of("1.0")
def test_folders_written_for_1_0_build(release, tree, boot):
    boards = {"mybit": "microbit", "mystm32": "netduinoplus2", "mypc": "pc"}
    for new, old in boards.items():
        copy_renamed(release / "boards" / old, tree / "boards" / new,
                     (f"boards/{old}/", f"boards/{new}/"))
    borrowers = {"samebit": "microbit", "samepc": "pc"}  # these name today's files
    for new, old in borrowers.items():
        copy_renamed(release / "boards" / old, tree / "boards" / new)
    copy_renamed(release / "interp/8track", tree / "interp/mine", ("interp/8track", "interp/mine"),
                 ("language_8track", "language_mine"), ('"8track"', '"mine"'), ("8trk 8tk", "my"))
    add_language(tree, "mine")

    for new, old in boards.items():
        result = make(f"image-{new}", "LANGS=mine", "PROGRAMS=", cwd=tree)
        assert result.returncode == 0, result.stderr
        board = boot(old, image=tree / "build" / new / "tapedeck.elf")
        board.paste("a.my", '"hi\\n"+')
        assert board.command("run a.my").startswith(
            "hi\na.my:1:7: error: too few values on the stack for '+'\n")
        assert "looped tape" in board.command("help mine")
        board.send("debug a.my\rquit\r")
        assert "mode: main" in board.answer()

    for new, old in borrowers.items():
        result = make(f"image-{new}", "LANGS=8lang", "PARTS=", cwd=tree)
        assert result.returncode == 0, result.stderr
        board = boot(old, image=tree / "build" / new / "tapedeck.elf")
        assert board.command("run hello.8").startswith("Hello")


@release_of("1.1")
def test_folders_written_for_1_1_build(release, tree, boot):
    boards = {"mypico": "pico", "samepico": "pico", "mystm32": "stm32vldiscovery"}
    for new, old in boards.items():
        renames = [] if new == "samepico" else [(f"boards/{old}/", f"boards/{new}/")]
        copy_renamed(release / "boards" / old, tree / "boards" / new, *renames)
    copy_renamed(release / "interp/8lang", tree / "interp/mine", ("interp/8lang", "interp/mine"),
                 ("language_8lang", "language_mine"), ("lang8_", "mine_"), ('"8lang"', '"mine"'),
                 ('"8"', '"my"'))
    add_language(tree, "mine")

    for new, old in boards.items():
        result = make(f"image-{new}", "LANGS=mine", "PARTS=" + "flash" * (new != "samepico"),
                      "PROGRAMS=", cwd=tree)
        assert result.returncode == 0, result.stderr
        board = boot(old, image=tree / "build" / new / "tapedeck.elf")
        assert board.paste("a.my", " ++") == "a.my: stored 3 bytes"
        assert board.command("run a.my") == "result: 2 (accepted)\n"


@release_of("1.2")
def test_folders_written_for_1_2_build(release, tree, boot):
    boards = {"mypico": "pico", "mystm32": "stm32vldiscovery", "mybit": "microbit-v2",
              "myuefi": "uefi", "sameuefi": "uefi", "samepc": "pc"}
    for new, old in boards.items():
        renames = [] if new.startswith("same") else [(f"boards/{old}/", f"boards/{new}/")]
        copy_renamed(release / "boards" / old, tree / "boards" / new, *renames)
    copy_tapes_as_mine(release, tree)

    for new, old in boards.items():
        parts = {"mybit": "debugger help pins", "samepc": ""}.get(new, "flash")
        result = make(f"image-{new}", "LANGS=mine", f"PARTS={parts}", "PROGRAMS=", cwd=tree)
        assert result.returncode == 0, result.stderr
        board = boot(old, image=tree / "build" / new / "tapedeck.elf")
        assert board.paste("a.my", (ROOT / "programs/hello.tapes").read_text()).startswith(
            "a.my: stored")
        assert board.command("run a.my") == "HELLO, WORLD!\n"
        if "debugger" in parts:
            assert "tape" in board.command("help mine")
            board.send("debug a.my\rcontinue\rquit\r")
            assert "HELLO, WORLD!" in board.answer()

    # Such a folder chooses nothing, and this one has little flash.
    result = make("image-mystm32", "LANGS=8track 3c stape tapes 8lang", cwd=tree)
    assert result.returncode == 0, result.stderr


@release_of("1.2")
@pytest.mark.parametrize("own", ["", "chip.c usb_descriptors.c pinout.c", "flash.c usb_port.c",
                                 "clocks.c uart.c usb.c usb_serial.c", "%", "board.mk"])
def test_a_folder_that_borrows_from_1_2s_pico_keeps_its_store(release, tree, boot_pico, write, own):
    """It has copies of only those files, or of all. A board.mk of its own just includes ours."""
    folder = tree / "boards/mine"
    copy_renamed(release / "boards/pico", folder)
    if own == "board.mk":
        (folder / own).write_text("include boards/pico/board.mk\n")
    else:
        replace(folder / "board.mk", "include boards/cortex-m", "".join(
            f"{names} := $(patsubst boards/pico/{name},boards/mine/{name},$({names}))\n"
            for name in own.split() for names in ("BOARD_SOURCES", "PIN_SOURCES")
        ) + "include boards/cortex-m")
    result = make_image(tree, "mine", "LANGS=3c", "PARTS=flash pins", "PROGRAMS=")
    assert result.returncode == 0, result.stderr
    flash = write("flash", bytes(0x100000) + DUMP.read_bytes())
    board = boot_pico("-flash", flash, image=tree / "out/tapedeck.uf2", serial=False).move_to_usb()
    assert board.command("run hello.3c") == "kept since 1.0.0\n"


@release_of("1.2")
def test_a_copy_of_1_2s_pico_gets_an_emulator(release, tree):
    copy_renamed(release / "boards/pico", tree / "boards/mine", ("boards/pico/", "boards/mine/"))
    result = make_image(tree, "mine", "LANGS=3c", "PARTS=", "image", "emulator")
    assert result.returncode == 0, result.stderr
    command = (tree / "out/qemu.args").read_text().split()[:2]
    result = subprocess.run(command, cwd=tree / "out", capture_output=True, timeout=PATIENCE)
    assert b"the boot ROM found no image" in result.stderr


@release_of("1.2")
@pytest.mark.parametrize("board, kind", [("nucleo-f4", "bin"), ("pico", "uf2")])
def test_a_folder_that_includes_one_of_our_board_mks_has_its_drive(release, tree, tmp_path, board,
                                                                   kind):
    copy_renamed(release / "boards" / board, tree / "boards/mine")
    (tree / "boards/mine/board.mk").write_text(f"include boards/{board}/board.mk\n")
    result = make_image(tree, "mine", "LANGS=8lang", "PARTS=", "flash", f"DRIVE={tmp_path}",
                        "DRIVE_WAIT=0")
    assert result.returncode == 0, result.stderr
    assert (tmp_path / f"tapedeck.{kind}").exists()


@release_of("1.2")
def test_a_folder_that_includes_our_board_mk_may_have_pins_of_its_own(release, tree):
    copy_renamed(release / "boards/nucleo-f4", tree / "boards/mine")
    (tree / "boards/mine/board.mk").write_text(
        "include boards/nucleo-f4/board.mk\nPIN_SOURCES := boards/mine/pinout.c "
        "boards/stm32/f4_gpio.c boards/cortex-m/systick.c boards/cortex-m/microseconds.c\n")
    result = make_image(tree, "mine", "LANGS=8lang")
    assert result.returncode == 0, result.stderr


def test_the_discovery_takes_the_examples_by_their_folders_name(tmp_path):
    build_image("stm32vldiscovery", tmp_path, "PROGRAMS=programs")
    embedded = (tmp_path / "tapedeck.bin").read_bytes()
    assert b"blink.8trk" in embedded and b"badge.8trk" not in embedded
