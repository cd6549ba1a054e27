"""The page with an emulated board, through Chromium's own Web Serial."""
import random

import pytest
from harness import CAT, SPIN, eventually
from pico import USB_IDS
from releases import RELEASES
from tab import CTRL
from usb import Gate

EVERY_BYTE = bytes(range(256)) * 40

# A pseudo-terminal has no line errors, so this stands between the real port and the page.
LINE_ERRORS = """
const real = Object.getOwnPropertyDescriptor(SerialPort.prototype, 'readable').get;
const names = ['FramingError', 'BufferOverrunError', 'ParityError', 'BreakError'];
let stream, reader, reads = 0;
window.lineErrors = 0;
Object.defineProperty(SerialPort.prototype, 'readable', { get() {
    reader ??= real.call(this).getReader();
    return stream ??= new ReadableStream({ async pull(controller) {
        const { value } = await reader.read();
        if (!window.isNoisy || ++reads % 40 > 0)
            return controller.enqueue(value);
        stream = undefined;
        controller.error(new DOMException('', names[window.lineErrors++ % names.length]));
    } }, { highWaterMark: 0 });
} });
"""


def test_the_boards_editor_gets_its_keys(usb, boot, open_wired_page):
    usb.plug(boot("microbit"))
    page = open_wired_page().connect()
    page.command("edit new.3c")
    page.wait_for_console("new file")
    page.type(":é.q")
    page.press("s", modifiers=CTRL)
    page.wait_for_console("stored 5 bytes")
    page.press("r", modifiers=CTRL)
    page.wait_for_console("é\nPress a key")


def test_a_seed_throws_the_same_dice_there_as_here(usb, boot, open_wired_page):
    usb.plug(boot("microbit"))
    page = open_wired_page().connect()
    page.write("3c", "#!tapedeck --pins\n>:random 1000000000 say:|./_.q")
    page.open_options()
    page.fill("Seed", "7")
    here = page.run()
    assert here[0] == "Ended" and page.run("Run on board") == here
    assert page.texts("#pinboard") == []


def test_files_autorun_and_the_console(usb, boot, open_wired_page, write):
    board = boot("microbit")
    usb.plug(board)
    page = open_wired_page().connect()
    page.write("3c", ">:mine:|.q")
    assert page.save_to_board("mine.3c") == "Saved mine.3c."
    page.click("Start mine.3c")
    assert page.wait_for_console("\nmine").count("tapedeck>") <= 2

    page.choose("Autorun", "mine.3c")
    page.wait_for("#board-status", "the board starts mine.3c")
    page.command("reboot")
    page.wait_for_console("autorun: mine.3c")
    page.check_access()
    page.set_scheme("dark")
    page.resize(360, 700)
    page.check_access()
    page.resize(1280, 800)

    page.pick_files("Send files…", write("<b>.bin", EVERY_BYTE),
                    write("wide.3c", ":w.q".encode("utf-16")))
    page.wait_for("#board-status", "The 2 files are on the board.")
    page.click("Remove <b>.bin")
    page.wait_for("#board-status", "Removed")
    assert "<b>.bin" not in page.board_files()
    page.click("Undo")
    page.wait_for("#board-status", "Put <b>.bin back.")
    assert page.download("Download <b>.bin")[1] == EVERY_BYTE
    page.click("Open wide.3c")
    eventually(lambda: page.source() == ":w.q")

    page.pick_files("Send files…", write("mine.3c", "x" * 20_000))
    page.wait_for("#notices", "a file has at most")
    page.fill("File name", "two words.3c")
    page.click("Save to board")
    page.wait_for("#notices", "with no space")
    assert page.text("#board-status").startswith("two words.3c was not saved")

    page.click("Disconnect")
    page.connect()
    assert page.on("Autorun", "return this.value") == "mine.3c"
    page.click("Disconnect")
    eventually(lambda: page.named("Connect"))
    usb.unplug()
    assert board.command("run mine") == "mine\n"


def test_running_there(usb, boot, open_wired_page):
    usb.plug(boot("stm32vldiscovery"))
    page = open_wired_page().connect()
    page.write("stape", CAT[1], input="é" * 300)
    assert page.run("Run on board") == ("Ended", "é" * 300)
    assert "in RAM, until a reset" in page.save_to_board("cat.stape")

    page.write("3c", "_.:2i+")
    page.click("Run on board")
    page.wait_for("#status", "Waiting for input")
    page.type("typed")
    page.press("Enter")
    assert (page.ending(), page.output()) == ("Failed", "typed\n")
    assert page.text(".cm-lintRange-error") == "+" and '2 "typed"' in page.text("#report")

    page.write("8lang", SPIN[1])
    page.click("Run on board")
    page.wait_for("#status", "Running on the board")
    page.click("Stop")
    assert page.ending() == "Stopped"
    page.write("8lang", "+" * 6000)
    assert page.run("Run on board")[0] == "Cut off" and "6000 bytes" in page.text("#report")

    # The link takes the board from whatever the console left it doing.
    page.command("recv")
    page.wait_for_console("cancels")
    page.write("8track", '"out""err`^')
    assert page.run("Run on board") == ("Ended", "out") and page.text("#stderr") == "err"


def test_a_picos_usb_with_long_frames_and_its_return_after_a_reset(usb, boot_either,
                                                                   open_wired_page, write):
    pico = boot_either(serial=False).move_to_usb()
    identity = USB_IDS[pico.name]
    longest = [0]

    def measure(data, to_board):
        longest[0] = max(longest[0], len(data) * to_board)
        return data

    usb.plug(pico, identity, spoil=measure)
    page = open_wired_page().connect()
    page.pick_files("Send files…", write("all.bin", EVERY_BYTE * 6))
    page.wait_for("#board-status", "Saved all.bin.")
    assert longest[0] > 1000

    page.command("reboot")
    eventually(lambda: pico.state("starts") == 2)
    usb.unplug()
    page.wait_for("#board-status", "has gone")
    usb.plug(pico.move_to_usb(), identity)
    assert page.download("Download all.bin")[1] == EVERY_BYTE * 6


def test_what_was_not_saved_is_never_reported_as_saved(usb, boot, open_wired_page):
    board, gate = boot("microbit"), Gate(to_board=True)
    usb.plug(board, spoil=gate)
    page = open_wired_page().connect()
    page.write("8lang", "old")
    page.save_to_board("a.8")
    page.write("8lang", "+" * 5000)

    def save_until(request, count=1):
        gate.shut_at(request, count)
        page.click("Save to board")
        eventually(lambda: gate.is_shut)

    page.click_once_under_way("#cancel")
    page.click("Save to board")
    page.wait_for("#board-status", "a.8 was not saved. It was cancelled.")

    save_until(b"U", 5)
    board.qmp("system_reset")
    gate.sign = None
    page.wait_for("#notices", "a.8 was not saved. The board was reset")

    save_until(b"P")
    usb.unplug()
    page.wait_for("#notices", "a.8 may not have been saved")
    assert "has gone" in page.text("#board-status")
    usb.plug(board)
    assert page.download("Download a.8")[1] == b"old"
    page.save_to_board("a.8")
    assert "not" not in page.notices()


def test_a_noisy_line_loses_nothing(usb, boot, open_wired_page, write):
    chance, spoilt, downloads = random.Random(1), [], []

    def spoil(data, to_board):
        if chance.random() > len(data) / 3000:
            return data
        spoilt.append(to_board)
        at = chance.randrange(len(data))
        return data[:at] + bytes([data[at] ^ 0x10])[:chance.randrange(2)] + data[at + 1:]

    usb.plug(boot("netduinoplus2"), spoil=spoil)
    page = open_wired_page(LINE_ERRORS).connect()
    page.evaluate("window.isNoisy = true")
    page.pick_files("Send files…", write("all.bin", EVERY_BYTE))
    page.wait_for("#board-status", "Saved all.bin")
    while page.evaluate("window.lineErrors") < 4 or len(set(spoilt)) < 2 or not downloads:
        downloads.append(page.download("Download all.bin")[1])
    assert set(downloads) == {EVERY_BYTE}


def test_a_hidden_tab_keeps_its_session(usb, boot, open_wired_page):
    """Chromium would slow the page's timers to one a minute, but only after some minutes."""
    requests = []
    usb.plug(boot("microbit"), spoil=lambda data, to_board: requests.append(to_board) or data)
    page = open_wired_page().connect()
    page.click("greet.3c")
    page.click("Run on board")
    page.wait_for("#status", "Waiting for input")
    page.evaluate("window.setTimeout = window.setInterval = () => 0")
    page.browser.call("Target.createTarget", url="about:blank")
    eventually(lambda: page.evaluate("document.hidden"))
    requests.clear()
    eventually(lambda: sum(requests) > 14)  # longer than the board's patience
    page.call("Page.bringToFront")
    page.type("Ada")
    page.press("Enter")
    assert page.ending() == "Ended" and page.output().endswith("Hello, Ada!\n")


def test_a_port_in_use_and_a_board_that_is_silent(usb, boot, open_wired_page):
    gate = Gate(to_board=False)
    usb.plug(boot("microbit"), spoil=gate)
    page = open_wired_page()
    usb.set_busy(True)
    page.click("Connect")
    page.wait_for("#notices", "Another program or tab may be using it")
    usb.set_busy(False)

    gate.shut_at(b"H")
    page.click("Connect")
    assert "Firmware" in page.wait_for("#notices", "The board does not answer")
    page.click("Get the firmware")
    page.choose("Board", "microbit")
    assert "A v2 has notches" in page.text("#firmware")
    page.click("Close")
    gate.sign = None
    page.click("Refresh the list")
    page.wait_for("#board-files", "hello.8")
    assert page.notices() == ""
    page.command("help")
    page.wait_for_console("languages:")
    page.press("]", modifiers=CTRL)
    assert page.evaluate("document.activeElement.textContent") == "Run on board"


@pytest.mark.parametrize("built_release", RELEASES, indirect=True)
def test_released_firmware(built_release, boot_stm32, usb, open_wired_page):
    is_first = built_release.name == "1.0"  # which keeps this board's programs in RAM
    is_before_1_2 = built_release.name in ("1.0", "1.1")  # so no autorun or pins over the link
    image = built_release / "build/netduinoplus2/tapedeck.bin"
    usb.plug(boot_stm32("netduinoplus2", firmware=image.read_bytes()))
    page = open_wired_page().connect()
    page.write("stape", CAT[1], input="hi")
    assert page.run("Run on board") == ("Ended", "hi")
    assert ("in RAM" in page.save_to_board("é.stape")) == is_first
    assert page.download("Download é.stape")[1] == CAT[1].encode()
    page.choose("Autorun", "é.stape")
    if is_before_1_2:
        page.wait_for_console("the store is in RAM" if is_first else "autorun: é.stape")
    else:
        page.wait_for("#board-status", "At reset, the board starts é.stape")
    page.click("Remove é.stape")
    page.wait_for("#board-status", "Removed")

    if is_before_1_2:
        page.click("blink.3c")
        assert page.run("Run on board")[0] == "Cut off"
        assert "pins needs newer" in page.text("#report")
    elif built_release.name == "1.2":
        page.click("blink.3c")
        page.open_options()
        page.fill("Seed", "7")
        assert page.run("Run on board")[0] == "Cut off"
        assert "A seed needs newer" in page.text("#report")
    page.write("3c", "#!tapedeck --upstream\n:a..q")
    if is_first:
        assert page.run("Run on board")[0] == "Cut off"
        assert "needs newer firmware" in page.text("#report")
    else:
        assert page.run("Run on board") == ("Ended", "aa")


def test_without_web_serial_it_says_so_and_all_else_works(open_page):
    page = open_page(script="delete Navigator.prototype.serial")
    page.click("Connect")
    page.wait_for("#notices", "has no Web Serial")
    assert page.run()[0] == "Ended"
