"""The multiboot kernel on a recent PC: UEFI, a framebuffer, holes in memory, no PIT or 8042."""
import struct

import pytest
from harness import BUILD, PROMPT, SPIN, ending, eventually, tapedeck
from pixels import MemoryMonitor, Monitor
from vga import Desk

ISO = BUILD / "pc" / "tapedeck.iso"
DISC = ["-cdrom", ISO]
STICK = ["-drive", f"if=none,id=stick,file={ISO},format=raw,snapshot=on", "-device", "qemu-xhci",
         "-device", "usb-storage,drive=stick"]
MIB = 1 << 20
BROWN = bytes([0xAA, 0x55, 0])
COLOURED = ">:\x1b[2J\x1b[Hé→λ\U00010400\x1b[1;31;44mx\x1b[m\x1b[32my\x1b[m:|.q"


def boot_uefi(boot, machine, *more):
    return boot("pc", "-M", machine, "-m", 256, "-bios", "/usr/share/ovmf/OVMF.fd", *more,
                image=False, emulator="qemu-system-x86_64")


def test_a_disc_boots_under_uefi(boot, tmp_path):
    board = boot_uefi(boot, "pc", *DISC)
    assert b"Booting" in board.banner and b"no console" not in board.banner
    monitor = Monitor(board, tmp_path)
    monitor.wait_for("tapedeck> ▁")
    monitor.type("run greet.3c\rAda\r")
    monitor.wait_for("What is your name?\nAda\nHello, Ada!\ntapedeck> ▁")
    board.synchronise()
    assert int(board.command("mem").split()[1]) == 48 * MIB

    said = (board.command("run alphabet.tapes") + "tapedeck> ▁").splitlines()
    assert len(said) > len(monitor.lines())
    eventually(lambda: (lines := monitor.lines()) == said[-len(lines):])

    monitor.type("debug hello.3c\rs\r")
    eventually(lambda: monitor.lines()[0].startswith("hello.3c  step 1") and any(
        paper == BROWN for row in monitor.picture.cells for _, _, paper in row))


def test_a_stick_boots_a_4k_pc_with_no_pit_or_keyboard_controller(boot, tmp_path):
    board = boot_uefi(boot, "q35,pit=off,i8042=off", *STICK, "-global", "VGA.xres=3840",
                      "-global", "VGA.yres=2160", "-global", "VGA.vgamem_mb=64",
                      "-global", "VGA.refresh_rate=30000")
    monitor = Monitor(board, tmp_path)
    monitor.wait_for("tapedeck> ▁")
    lines = monitor.lines()
    assert monitor.picture.size == (3840, 2160) and len(lines) == 27
    assert "no PS/2 keyboard controller" in lines[0] and "serial port" in lines[1]

    # A program that never waits is painted by the clock's interrupt.
    board.paste("busy.3c", ">:still here:|.V\n:1J")
    board.send("run busy.3c\r")
    monitor.wait_for("run busy.3c\nstill here\n▁")


INFORMATION, MAP = 0x70000, 0x71000
HAS_MAP, HAS_FRAMEBUFFER = 1 << 6, 1 << 12
EBX, ESP = 3, 4
SMALL_MAP = [(MIB, 15 * MIB, 1)]


def boot_with(boot, memory_map, screen=None, *more):
    """Boots the kernel with what a loader might have told it."""
    entries = b"".join(struct.pack("<IQQI", 20, *entry) for entry in memory_map)
    information = struct.pack("<I40xII36x", HAS_MAP | (HAS_FRAMEBUFFER if screen else 0),
                              len(entries), MAP) + (screen or b"")
    board = boot("pc", "-S", *more, wait=False)
    board.tamper({EBX: INFORMATION}, {INFORMATION: information, MAP: entries}, at="pc_entry")
    board.banner = board.until(PROMPT)
    return board


def describe(address, width, height, pitch, bits, fields, kind=1):
    return struct.pack("<QIIIBB2x6B", address, pitch, width, height, bits, kind, *fields)


# Bits a pixel; the position and size of red, green and blue; bright red, blue and green in it.
FORMATS = {
    "bgrx": (32, (16, 8, 8, 8, 0, 8), (0xFF5555, 0x0000AA, 0x00AA00)),
    "rgbx": (32, (0, 8, 8, 8, 16, 8), (0x5555FF, 0xAA0000, 0x00AA00)),
    "bgr": (24, (16, 8, 8, 8, 0, 8), (0xFF5555, 0x0000AA, 0x00AA00)),
    "565": (16, (11, 5, 5, 6, 0, 5), (0xFAAA, 0x0014, 0x0540)),
    "555": (15, (10, 5, 5, 5, 0, 5), (0x7D4A, 0x0014, 0x0280)),
    "10-bit": (32, (20, 10, 10, 10, 0, 10), (0x3FF55555, 0x000002AA, 0x000AA800)),
}


def boot_on_ram(boot, folder, name="bgrx", address=32 * MIB + 4096, size=(1366, 800), more=()):
    bits, fields, _ = FORMATS[name]
    pixel_bytes = (bits + 7) // 8
    pitch = (size[0] + 42) * pixel_bytes
    board = boot_with(boot, SMALL_MAP, describe(address, *size, pitch, bits, fields), *more)
    return board, MemoryMonitor(board, folder, address, *size, pitch, pixel_bytes)


@pytest.mark.parametrize("name", FORMATS)
def test_each_pixel_format(boot, cable, write, tmp_path, name):
    board, monitor = boot_on_ram(boot, tmp_path, name)
    with cable(board) as port:
        assert tapedeck("put", "--port", port, write("a.3c", COLOURED)).returncode == 0
    board.synchronise()
    board.command("run a.3c")
    monitor.wait_for("é→λ�xy\ntapedeck> ▁")
    (_, red, blue), (_, green, _) = monitor.picture.cells[0][4:6]
    found = tuple(int.from_bytes(pixel, "little") for pixel in (red, blue, green))
    assert found == FORMATS[name][2]


def test_a_framebuffer_above_4_gib_outlasts_a_stack_overflow(boot, tmp_path):
    # Without pse36, QEMU's 32-bit CPU has only 32 address bits even with PAE.
    board, monitor = boot_on_ram(boot, tmp_path, address=(4 << 30) + 3 * MIB,
                                 more=["-m", "5G", "-cpu", "qemu32,+pse36"])
    monitor.type("run hello.3c\r")
    monitor.wait_for("Hello, world!\ntapedeck> ▁")
    board.synchronise()
    board.paste(*SPIN)
    board.send("run spin.8\r")
    board.tamper({ESP: board.symbol("stack_bottom")})
    monitor.wait_for("fault: stack overflow")


def test_the_debugger_fits_the_console_that_is_typed_on(boot, tmp_path):
    board, monitor = boot_on_ram(boot, tmp_path, size=(960, 528))
    board.paste("wide.8", ("+" * 300 + "\n") * 100)

    def picture_size(lines):
        rows = [line for line in lines if "+++" in line]
        return len(rows), max(map(len, rows))

    board.send("debug wide.8\r\x1b[60;200R")
    board.until(b"+" * 180)
    board.send("quit\r")
    board.synchronise()
    monitor.wait_for("tapedeck> ▁")
    monitor.type("debug wide.8\r")
    lines = monitor.wait_for("debug> ▁")
    assert lines[0].startswith("wide.8  step 0") and picture_size(lines) == (21, 119)
    assert b"\x1b[6n" not in board.unread


def test_scrolling_does_not_copy_pixels(boot, tmp_path):
    board, monitor = boot_on_ram(boot, tmp_path, size=(640, 400))
    board.command("run alphabet.tapes")
    monitor.wait_for("Z\ntapedeck> ▁")
    stain = monitor.address + (10 * 16 + 8) * monitor.layout[2] + (79 * 8) * 4
    board.tamper({}, {stain: b"\xff" * 4}, at="pc_interrupt")
    board.send("\r" * 4)
    monitor.wait_for("tapedeck>\n" * 4 + "tapedeck> ▁")
    assert [row for row, line in enumerate(monitor.lines()) if "�" in line] == [10]


def test_a_mode_that_cannot_be_drawn_in_is_reported(boot):
    indexed = describe(32 * MIB, 640, 480, 640, 8, [0] * 6, kind=0)
    assert b"warning: the screen is in a mode" in boot_with(boot, SMALL_MAP, indexed).banner


@pytest.mark.parametrize("memory_map, start, mib", [
    ([(MIB, 7 * MIB, 1), (8 * MIB, MIB, 4), (9 * MIB, 20 * MIB, 1), (32 * MIB, 9 * MIB, 1)], 9, 20),
    ([(4 << 30, 1 << 30, 1), (16 * MIB, 40 * MIB, 1), (20 * MIB, 4 * MIB, 2)], 24, 32),
], ids=["holes", "overlap"])
def test_the_pool_is_the_largest_free_stretch(boot, tmp_path, memory_map, start, mib):
    board = boot_with(boot, memory_map)
    assert int(board.command("mem").split()[1]) == mib * MIB
    board.paste("fill.3c", f">:{mib * MIB - 4096}:|i:x*:k.q")
    assert board.command("run fill.3c") == "k\n"
    assert board.memory(start * MIB + 8192, 16, tmp_path) == b"x" * 16
    for outside in (start * MIB - 4096, (start + mib) * MIB):
        assert b"x" not in board.memory(outside, 4096, tmp_path)


def test_time_passes_without_the_pit(boot, cable, write):
    board = boot("pc", "-M", "q35,pit=off")
    board.send("debug hello.3c\r")
    board.send("animate 1\r")
    board.until(b"the program has ended")
    board.send("quit\r")
    board.synchronise()
    with cable(board) as port:
        result = tapedeck("run", "--port", port, write("a.3c", ":k.q"))
    assert ending(result) == (0, b"k\n", b"")


def test_the_screen_says_when_there_is_no_way_in(boot, tmp_path):
    desk = Desk(boot("pc", "-M", "q35,i8042=off", serial=False), tmp_path)
    assert "COM1, which it also lacks" in desk.wait_for("tapedeck>")[1]


def test_unknown_extended_keys_do_nothing(boot, tmp_path):
    desk = Desk(boot("pc", serial=False), tmp_path)
    assert "keyboard" not in "".join(desk.wait_for("tapedeck>"))
    desk.press("a", "audiomute", "print", "ctrl-volumedown", "volumeup", "audioplay", "audionext",
               "calculator", "meta_l", "alt_r", "pause", "ctrl-pause", "kp_divide",
               "kp_multiply", "b", "kp_enter")
    desk.wait_for("\ntapedeck> a/*b\n")
