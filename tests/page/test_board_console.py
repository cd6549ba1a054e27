"""The board's console in the page: its keys, and a board that goes and comes back."""
import pytest
from harness import SPIN, eventually
from tab import ALT, CTRL
from usb import PICO

# Fails the next reads as the system would. The real port stays, and nothing announces anything.
SYSTEM_ERRORS = """
const real = Object.getOwnPropertyDescriptor(SerialPort.prototype, 'readable').get;
window.failures = 0;
Object.defineProperty(SerialPort.prototype, 'readable', { get() {
    const port = this;
    return real.call(port) && { getReader() {
        const reader = real.call(port).getReader();
        const read = reader.read.bind(reader);
        reader.read = () => window.failures-- > 0
            ? Promise.reject(new DOMException('', 'UnknownError')) : read();
        return reader;
    } };
} });
"""
# As for a port with no serial number, which the browser forgets when it is unplugged.
NO_ANNOUNCEMENTS = """navigator.serial.addEventListener('connect',
    (event) => event.stopImmediatePropagation());"""


@pytest.fixture
def page(usb, boot, open_wired_page):
    usb.plug(boot("microbit"))
    return open_wired_page().connect()


def test_keys_during_a_run_on_the_board_are_refused_aloud(page):
    page.write("8lang", SPIN[1])
    page.save_to_board("e.8")
    page.click("Run on board")
    page.wait_for("#status", "Running on the board")
    page.command("rm e.8")
    page.wait_for_console("Keys here are ignored during Run on board")
    page.press_control("c")
    assert page.ending() == "Stopped"
    page.command("cat e.8")
    page.wait_for_console(SPIN[1])


@pytest.mark.parametrize("c, v", [("C", "V"), ("с", "м")], ids=["Caps Lock", "Russian"])
def test_ctrl_c_and_ctrl_v_work_with_any_layout_and_with_a_selection(page, c, v):
    page.focus("File name")
    page.copy("run greet.3c\n")
    page.focus("Console")
    page.press(v, modifiers=CTRL, at="v")
    page.wait_for_console("What is your name?")
    x, y = page.evaluate("""{
        const {x, y} = [...document.querySelectorAll('.xterm-rows > div')]
            .find((row) => row.textContent.startsWith('What')).getBoundingClientRect();
        [x + 10, y + 5]
    }""")
    page.click_at(x, y, times=2)
    eventually(lambda: page.texts(".xterm-selection div"))
    page.press(c, modifiers=CTRL, at="c")
    eventually(lambda: not page.texts(".xterm-selection div"))
    page.press(c, modifiers=CTRL, at="c")
    page.wait_for_console("interrupted")
    page.fill("Input", "")
    page.press("v", modifiers=CTRL)
    assert page.value("Input") == "What"


def test_alt_stands_in_for_the_keys_that_the_browser_keeps(page):
    page.focus("Console")
    page.press(*"cat wrong")
    page.press("w", modifiers=ALT)
    page.press(*"hello.3c", "Enter")
    page.wait_for_console(">:Hello, world!")
    page.command("edit a.3c")
    page.wait_for_console("new file")
    page.press(*"ab", "Enter", *"cd", "ArrowUp", "Home")
    page.press("t", "n", modifiers=ALT)
    page.press("X")
    page.press_control("s")
    page.wait_for_console("stored")
    page.click("Refresh the list")
    assert page.download("Download a.3c")[1] == b"ab\nXd"


def test_a_pico_that_reboots_into_autorun_is_explained_and_left_to_run(usb, boot_pico,
                                                                       open_wired_page):
    pico = boot_pico(serial=False).move_to_usb()
    usb.plug(pico, PICO)
    page = open_wired_page().connect()
    page.choose("Autorun", "greet.3c")
    page.wait_for("#board-status", "the board starts greet.3c")
    page.command("reboot")
    eventually(lambda: pico.state("starts") == 2)
    usb.unplug()
    pico.plug_in()
    pico.open_port()
    usb.plug(pico, PICO)
    shown = page.wait_for_console("stops it.")
    assert "running its autorun program, which was greet.3c" in " ".join(shown.split())
    assert page.board_files() == [] and "once it is at its prompt" in page.text("#board")
    page.command("Ada")
    page.wait_for_console("Hello, Ada!")
    page.wait_for("#board-files", "hello.8")


def test_a_board_that_was_reset_while_unplugged_keeps_its_autorun_running(usb, boot,
                                                                          open_wired_page):
    board = boot("microbit")
    usb.plug(board)
    page = open_wired_page().connect()
    page.choose("Autorun", "greet.3c")
    page.wait_for("#board-status", "the board starts greet.3c")
    page.command("")
    page.settles_at(lambda: page.text("#board-status"), "Connected")
    page.wait_for_console("tapedeck> ")
    usb.unplug()
    board.qmp("system_reset")
    board.until(b"name?\r\n")
    # The board's answer to the probe is held back, as a program that reads nothing gives none.
    is_muted = True
    usb.plug(board, spoil=lambda data, to_board: data if to_board or not is_muted else b"")
    page.wait_for_console("The board is back")
    page.evaluate("new Promise((resolve) => setTimeout(resolve, 1000))")  # to give it the chance
    is_muted = False
    page.command("Ada")
    page.wait_for_console("Hello, Ada!")


@pytest.mark.parametrize("failures", [1, 3])
def test_a_port_that_fails_but_stays_is_used_again(usb, boot, open_wired_page, failures):
    usb.plug(boot("microbit"))
    page = open_wired_page(SYSTEM_ERRORS).connect()
    page.evaluate(f"window.failures = {failures}")
    page.command("")
    page.wait_for_console("The board is back" if failures > 1 else "<output lost here>")
    assert page.download("Download hello.3c")[1].startswith(b">:Hello")


def test_output_that_only_looks_like_a_full_screen_does_not_hold_up_the_list(page, usb, boot):
    page.write("3c", ">:[Hi]:|._q")
    page.save_to_board("a.3c")
    page.command("run a.3c")
    page.wait_for_console("[Hi]")
    usb.unplug()
    page.wait_for("#board-status", "has gone")
    usb.plug(boot("microbit"))
    page.wait_for("#board-files", "hello.8")


def test_a_half_typed_line_outlasts_the_cable(usb, boot, open_wired_page):
    board = boot("microbit")
    usb.plug(board)
    page = open_wired_page().connect()
    page.command("paste p.3c")
    page.press(*"abcd")
    page.wait_for_console("abcd")
    usb.unplug()
    usb.plug(board)
    page.wait_for_console("The board is back")
    page.press(*"ef")
    page.press_control("d")
    assert page.download("Download p.3c")[1] == b"abcdef"


def test_a_port_that_is_not_announced_can_be_chosen_again(usb, boot, open_wired_page):
    board = boot("microbit")
    usb.plug(board)
    page = open_wired_page(NO_ANNOUNCEMENTS).connect()
    usb.unplug()
    usb.plug(board)
    page.wait_for("#board-status", "The board has not come back.")
    page.check_access()
    page.click("Choose the port…")
    page.wait_for("#board-files", "hello.8")


def test_a_phone_shows_the_board_and_then_its_output(usb, boot, open_wired_page):
    usb.plug(boot("microbit"))
    page = open_wired_page()
    page.resize(360, 560)
    page.connect()
    eventually(lambda: page.is_in_view("#board-status") and page.is_in_view("#console"))
    assert page.run("Run on board")[0] == "Ended"
    assert page.is_in_view("#status") and page.is_in_view("#output")
