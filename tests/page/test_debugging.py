"""The page's debugger."""
import re

import pytest
from harness import CAT, ROOT, SPIN, eventually, tapedeck
from tab import CTRL
from test_running import EVER_LARGER


def debug(page, step=0):
    page.click("Debug")
    page.wait_for("#status", "Paused")
    go_to(page, step)


def go_to(page, step):
    page.fill("At step", str(step))
    page.press("Enter")
    wait_for_step(page, step)


def wait_for_step(page, step):
    eventually(lambda: page.text("#steps").split()[:1] == [f"{step:,}"])


def test_step_back_and_the_slider(page):
    page.write("3c", ":1.V\n:2.q")
    debug(page)
    assert page.marks() == [(1, 1, "ip")]
    eventually(lambda: page.on("Position in time", "return this.max") == "6")
    for _ in range(5):
        page.click("Step")
    wait_for_step(page, 5)
    assert (page.marks(), page.output()) == ([(2, 4, "ip")], "1\n2\n")
    assert 'stack, top first: "2" "1"' in page.text("#picture")
    page.click("Back")
    wait_for_step(page, 4)
    assert page.output() == "1\n" and page.text("#picture .ip") == "."

    page.on("Position in time", "this.focus()")
    page.press("End")
    assert page.ending() == "Ended"
    page.press("Home", "ArrowRight")
    wait_for_step(page, 1)
    page.click("Stop")
    assert page.marks() == [] and page.text("#picture") == ""


def test_every_thread_is_drawn_where_the_command_says(page):
    page.click("fountain.8")
    debug(page, 400)
    picture = tapedeck("debug", ROOT / "programs/fountain.8", stdin=b"400\n").stdout.decode()
    threads = re.findall(r"(\d+):(\d+)([→↓←↑])", picture.partition("step 400")[2])
    names = {"→": "right", "↓": "down", "←": "left", "↑": "up"}
    assert len(threads) == 15
    assert page.marks() == sorted({(int(line), int(column), names[arrow])
                                   for line, column, arrow in threads})


@pytest.mark.parametrize("language, text, step, marks", [
    ("8track", "#!tapedeck\n #\n\n       ", 4, [(3, 5, "ip")]),
    ("8lang", "  \\\n\n\n/", 5, [(4, 3, "down")]),
    ("stape", "C*O_\n  ::6[7]", 1, [(1, 1, "ip"), (2, 6, "dp")]),
    ("stape", "C*O_\n  ::6[7]", 2, [(1, 2, "ip"), (2, 5, "dp")]),
    ("stape", "=_[ab_c]", 1, [(1, 3, "dp"), (1, 8, "both"), (1, 8, "dp"), (1, 8, "ip")]),
    ("stape", "=_[ab_c]", 2, [(1, 3, "dp"), (1, 4, "ip"), (1, 7, "dp")]),
    ("stape", "=:[a_bc]", 5, [(1, 1, "both"), (1, 1, "dp"), (1, 1, "ip"), (1, 6, "dp")]),
    ("tapes", ">>o#\nAB\\ comment\nC#", 2, [(1, 3, "ip"), (3, 1, "dp")]),
])
def test_pointers_are_drawn_on_the_source(page, language, text, step, marks):
    page.write(language, text)
    debug(page, step)
    assert page.marks() == marks


def test_breakpoints_by_click_and_by_key(page):
    page.write("8lang", "|+++++++++++|\n")
    debug(page)
    for column in range(2, 12):
        page.click_at(*page.cell(1, column))
    eventually(lambda: len(page.marks()) > 10)
    for column in range(2, 11):
        page.click_at(*page.cell(1, column))
    page.press("F9")
    page.click_at(*page.cell(2, 1))
    page.wait_for("#report", "no cell at 2:1")
    assert [mark for mark in page.marks() if mark[2] == "breakpoint"] == [
        (1, 10, "breakpoint"), (1, 11, "breakpoint")]


def test_continue_and_play_stop_at_a_breakpoint(page):
    page.write("8track", ">1.d  >2.d")
    debug(page)
    page.click_at(*page.cell(1, 7))
    page.click("Continue")
    wait_for_step(page, 6)
    assert page.text("#status") == "At a breakpoint" and page.output() == "1"
    page.choose("Speed", "1000")
    page.click("Play")
    wait_for_step(page, 16)
    assert page.text("#play") == "Play" and page.output() == "121"


def test_an_endless_run_can_be_paused_and_even_a_long_step(page):
    page.write("8lang", SPIN[1])
    debug(page)
    page.click("Continue")
    page.wait_for("#steps", ",")
    page.click("Pause")
    page.wait_for("#status", "Paused")
    assert int(page.on("At step", "return this.value")) > 1000
    page.fill("At step", "999999999999999")
    page.press("Enter")
    page.click("Pause")
    page.wait_for("#status", "Paused")

    page.write("3c", EVER_LARGER)
    debug(page)
    page.click("Continue")
    page.wait_for("#status", "Running")
    page.click("Pause")
    page.wait_for("#status", "Paused")
    go_to(page, 5)
    assert page.output() == ".\n"


def test_typed_input_is_replayed(page):
    page.write("stape", CAT[1])
    debug(page)
    page.click("Continue")
    page.wait_for("#status", "Waiting for input")
    page.type("again")
    page.press("d", modifiers=CTRL)
    assert (page.ending(), page.output()) == ("Ended", "again")
    go_to(page, 0)
    assert page.output() == ""
    page.click("Continue")
    assert (page.ending(), page.output()) == ("Ended", "again")
    page.click("Restart")
    page.click("Continue")
    page.wait_for("#status", "Waiting for input")


def test_an_error_shows_the_state_before_it_and_an_edit_leaves(page):
    page.write("3c", ":2i:x+q")
    debug(page)
    page.click("Continue")
    assert page.ending() == "Failed" and page.marks() == [(1, 6, "ip")]
    assert 'stack, top first: "x" 2' in page.text("#picture")
    page.click("Back")
    page.wait_for("#status", "Paused")
    assert page.text("#problems") == ""
    page.write("stape", "[")
    assert page.marks() == []
    page.click("Debug")
    assert page.ending() == "Invalid"
