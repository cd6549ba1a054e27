"""The board uefi among sticks that are pulled, swapped and changed, and the firmware's driver."""
import platform
import select
import struct
import subprocess

import pytest
from harness import BUILD, PROMPT, ROOT, eventually, tapedeck
from sticks import MIB, Sockets, Stick

SAVE, EXIT = "\x13", "\x18"
MOUNTED_FLAG = 37
GONE = "error: the stick has failed, or was pulled out; nothing was changed"
ANOTHER = "error: this does not look like the boot stick; nothing was changed"


@pytest.fixture
def stick(tmp_path):
    made = Stick(tmp_path / "stick.img")
    made.drop("mine.3c", ":old.q")
    return made


def press(board, keys, answer):
    board.send(keys)
    return board.until(answer.encode())


def test_an_edit_is_saved_only_on_its_own_stick_and_over_its_own_text(boot, stick, tmp_path):
    # As the sticks of 1.2 are: without the file that boots are marked in.
    stick.mtool("mdel", "::.tapedeck-boots-1")
    twin = Stick(tmp_path / "twin.img")
    twin.path.write_bytes(untouched := stick.path.read_bytes())
    pc = Sockets(boot, stick)
    board = pc.board
    press(board, "edit mine.3c\r", "^S save")
    press(board, SAVE, "no changes to save")
    pc.pull(1)
    press(board, SAVE, GONE)
    pc.plug(twin, 1)
    press(board, "1" + SAVE, ANOTHER)
    pc.plug(stick, 2)
    press(board, SAVE, "stored 7 bytes")
    assert stick.read("mine.3c") == "1:old.q"

    pc.pull(2)
    stick.drop("mine.3c", ":theirs.q")
    pc.plug(stick, 3)
    press(board, "2" + SAVE, "error: the file has changed on the stick")
    board.until(b"*unsaved-mine.3c")
    press(board, SAVE, "stored 8 bytes")
    press(board, EXIT, PROMPT.decode())
    assert board.command("cat mine.3c") == ":theirs.q\n"
    assert (stick.read("mine.3c"), stick.read("unsaved-mine.3c")) == (":theirs.q", "12:old.q")
    assert twin.path.read_bytes() == untouched


def test_files_dropped_while_it_is_out_are_listed_or_warned_of(boot, stick, cable, write):
    pc = Sockets(boot, stick)
    board = pc.board
    assert "FAT ignores letter case, and the stick has mine.3c" in board.command("paste MINE.3c")
    pc.pull(1)
    assert board.paste("mine.3c", ":new.q") == f"mine.3c: {GONE}"
    assert board.command("cat mine.3c") == ":old.q\n"

    stick.drop("My Prog.3c", ":second.q")
    stick.drop("My_Prog.3c", ":first.q")
    pc.plug(stick, 3)
    warning = "My Prog.3c: warning: not listed, since My_Prog.3c stands for 'My_Prog.3c'\n"
    with cable(board) as port:
        put = tapedeck("put", "--port", port, write("mine.3c", "é" * 5000))
        assert put.returncode == 0 and warning in put.stderr.decode()
        listed = tapedeck("ls", "--port", port)
    assert listed.stderr.decode() == warning and b"warning" not in listed.stdout
    assert stick.read("mine.3c") == "é" * 5000
    board.synchronise()
    assert board.command("cat My_Prog") == warning + ":first.q\n"
    assert "now stands for another file" in board.command("rm My_Prog.3c")
    assert board.command("cat My_Prog") == ":second.q\n"
    with cable(board) as port:
        put = ["put", "--port", port, write("My_Prog.3c", ":third.q")]
        assert b"try ls first" in tapedeck(*put).stderr and stick.read("My Prog.3c") == ":second.q"
        tapedeck("ls", "--port", port)
        assert tapedeck(*put).returncode == 0 and stick.read("My Prog.3c") == ":third.q"


def test_the_link_does_not_rescue_an_edit_onto_a_mounted_volume(boot, stick, cable):
    pc = Sockets(boot, stick)
    press(pc.board, "edit mine.3c\r1", "*mine.3c")
    pc.pull(1)
    with stick.path.open("r+b") as image:
        image.seek(MIB + MOUNTED_FLAG)
        image.write(b"\1")
    before = stick.path.read_bytes()
    pc.plug(stick, 1)
    with cable(pc.board) as port:
        assert b"the editor does not answer" in tapedeck("ls", "--port", port).stderr
    assert stick.path.read_bytes() == before

    def is_saved():
        """Keys are dropped until the link's last request has been followed by a pause."""
        if select.select([pc.board.fd], [], [], 1)[0]:
            pc.board.fill()
        else:
            pc.board.send(SAVE)
        return b"stored 7 bytes" in pc.board.unread

    eventually(is_saved)
    assert stick.read("mine.3c") == "1:old.q"


def test_one_without_partitions_is_found_in_any_socket_until_it_gets_some(boot, tmp_path):
    stick = Stick(tmp_path / "bare.img", bare_kib=16384)
    pc = Sockets(boot, stick)
    pc.pull(1)
    pc.plug(stick, 2)
    assert pc.board.paste("a.3c", ":a.q") == "a.3c: stored 4 bytes"

    pc.pull(2)
    with open(stick.path, "r+b") as image:
        image.seek(446)
        image.write(struct.pack("<B3xB3xII", 0, 0x0E, 2048, 15 * 2048))
    subprocess.run(["mformat", "-i", f"{stick.path}@@1M", "-T", str(15 * 2048), "::"], check=True)
    partitioned = stick.path.read_bytes()
    pc.plug(stick, 1)
    assert pc.board.paste("a.3c", "x" * 2000) == f"a.3c: {GONE}"
    assert stick.path.read_bytes() == partitioned


def test_a_card_is_found_when_it_is_back_in_its_reader(boot, stick, tmp_path):
    larger = Stick(tmp_path / "larger.img")
    with open(larger.path, "r+b") as image:
        image.truncate(40 * MIB)
    untouched = larger.path.read_bytes()
    board = Sockets(boot, stick, device_options=",removable=on").board

    def insert(card):
        board.qmp("blockdev-change-medium", device="stick", filename=str(card.path), format="raw",
                  force=True)

    board.qmp("eject", device="stick", force=True)
    assert board.paste("a.3c", "1") == f"a.3c: {GONE}"
    insert(stick)
    assert board.paste("a.3c", "22") == "a.3c: stored 2 bytes"
    insert(larger)
    assert board.paste("a.3c", "333") == f"a.3c: {ANOTHER}"
    board.qmp("eject", device="stick", force=True)
    board.command("ls")
    insert(stick)
    assert board.paste("a.3c", "4444") == "a.3c: stored 4 bytes"
    assert stick.read("a.3c") == "4444" and larger.path.read_bytes() == untouched


@pytest.mark.skipif(platform.machine() != "x86_64", reason="it is built with the host's compiler")
@pytest.mark.parametrize("replugged", [False, True], ids=["from the boot", "replugged"])
def test_the_firmware_cannot_write_its_old_view_over_a_save(boot, stick, tmp_path, replugged):
    logger = tmp_path / "logger"
    subprocess.run(["gcc", "-O2", "-fpie", "-static-pie", "-nostdlib", "-fno-stack-protector",
                    "-mno-red-zone", "-Wl,--no-warn-rwx-segments", "-Tboards/uefi/memory.ld",
                    "tests/e2e/firmware_log.c", "-o", logger], cwd=ROOT, check=True)
    sections = (f"-j.{name}" for name in ("text", "rodata", "data", "bss", "reloc"))
    subprocess.run(["objcopy", "-S", *sections, "-O", "efi-app-x86_64", logger], check=True)
    stick.mtool("mcopy", "-o", logger, "::EFI/BOOT/BOOTX64.EFI")
    stick.mtool("mcopy", BUILD / "uefi" / "BOOTX64.EFI", "::TAPEDECK.EFI")
    bystander = Stick(tmp_path / "bystander.img")
    pc = Sockets(boot, stick, "-no-reboot")
    pc.plug(bystander, 2)
    if replugged:
        pc.pull(1)
        pc.plug(stick, 3)
    assert pc.board.paste("mine.3c", ":new.q") == "mine.3c: stored 6 bytes"
    pc.board.send("reboot\r")
    pc.board.process.wait()
    assert bystander.mtool("mtype", "::LOG.TXT") == b"reset"
    assert stick.read("mine.3c") == ":new.q" and b"LOG" not in stick.mtool("mdir", "::")
