"""Breakpoints: how they are set, and how they stay with the program."""
import pytest
from tab import CTRL
from test_debugging import break_at, debug, settled


def breakpoints(page):
    return [(line, column) for line, column, kind in page.marks() if kind == "breakpoint"]


def test_a_click_that_places_the_caret_sets_none(each_page):
    page = each_page
    page.write("8lang", "|+++++++++++|\n  +")
    debug(page)
    page.click_at(*page.cell(1, 4))
    assert breakpoints(page) == []

    page.click("Breakpoints")
    for column in [*range(2, 12), *range(2, 11)]:
        page.click_at(*page.cell(1, column))
    page.click_at(*page.cell(2, 9))
    page.click_at(*page.cell(3, 1))
    assert "no cell at 3:1" in page.notices() and breakpoints(page) == [(1, 11), (2, 9)]
    page.press("Escape")
    for expected in [(1, 11)], [(1, 11), (2, 3)]:
        page.click_at(*page.cell(2, -1))
        assert breakpoints(page) == expected


def test_they_are_set_before_debug_and_last_through_a_reload(page):
    page.write("3c", ":a./:0J")
    page.press("ArrowLeft", "ArrowLeft", "F9")
    page.press("Home")
    page.type("  ")
    page.reload()
    assert breakpoints(page) == [(1, 8)]
    page.click("hello.8")
    assert breakpoints(page) == []
    page.click(page.own()[0])
    debug(page)
    page.click("Continue")
    assert (settled(page), page.text("#caption")) == (5, ':0: push "0"')


def test_an_example_keeps_them_and_stays_an_example(open_page):
    page, other = open_page(), open_page()
    break_at(page, 1, 3)
    other.focus("Program")
    other.settles_at(lambda: breakpoints(other), [(1, 3)])
    page.focus("Program")
    page.reload()
    assert (breakpoints(page), page.own()) == ([(1, 3)], [])
    page.click("Share")
    page.wait_for("#notices", "This link")
    page.reload()
    assert (breakpoints(page), page.own()) == ([(1, 3)], [])


@pytest.mark.parametrize("keys, expected", [
    (["x"], [(1, 3), (1, 7), (2, 2)]),
    (["ArrowRight", "Enter"], [(2, 1), (2, 7), (3, 2)]),
    (["Delete"], [(1, 1), (1, 7), (2, 2)]),
    (["Delete", "Delete"], [(1, 7), (2, 2)]),
    (["ArrowRight", "x"], [(1, 3), (1, 7), (2, 2)]),
    (["End", "Enter"], [(1, 2), (1, 7), (3, 2)]),
    (["End", "Delete"], [(1, 2), (1, 5)]),
    (["Insert", *"xyzxy"], [(1, 2), (1, 7), (2, 2)]),
    (["Insert", "End", "Backspace", "Backspace"], [(1, 2), (1, 7), (2, 2)]),
    (["Insert", *"xyzxyzxy"], [(1, 2), (1, 7), (2, 2)]),
    (["Insert", *"xy", "Insert"], [(1, 2), (1, 7), (2, 2)]),
    (["Insert", "ArrowRight", "ArrowRight", "Backspace"], [(1, 2), (1, 7), (2, 2)]),
])
def test_they_stay_on_their_characters(each_page, keys, expected):
    page = each_page
    page.write("8lang", "abc\ndefghijk")
    page.reload()
    before = [(1, 2), (1, 7), (2, 2)]
    for place in before:
        break_at(page, *place)
    page.focus("Program")
    page.press("Home", modifiers=CTRL)
    page.press(*keys)
    assert breakpoints(page) == expected
    for _ in keys:
        page.press("z", modifiers=CTRL)
    assert (page.source(), breakpoints(page)) == ("abc\ndefghijk", before)


@pytest.mark.parametrize("place, keys, pasted", [
    ((1, 3), ["Insert"], "xy"),
    ((2, 4), [], "xy\nzw"),
    ((3, 4), ["Insert", "Home", "Backspace"], ""),
])
def test_undo_and_redo_put_each_back_where_it_was(page, place, keys, pasted):
    page.write("3c", "abc\ndef\nghi")
    page.reload()
    page.focus("Program")
    page.press("Home", modifiers=CTRL)
    page.press(*["ArrowDown"] * (place[0] - 1), *["ArrowRight"] * (place[1] - 1), "F9", *keys)
    if pasted:
        page.paste(pasted)
    edited = page.source(), breakpoints(page)
    page.press("Insert")
    for _ in range(2):
        page.press("z", modifiers=CTRL)
        assert (page.source(), breakpoints(page)) == ("abc\ndef\nghi", [place])
        page.press("y", modifiers=CTRL)
        assert (page.source(), breakpoints(page)) == edited


def test_undo_brings_back_the_only_one(page):
    page.write("3c", "abcd")
    page.reload()
    page.focus("Program")
    page.press("Home", "ArrowRight", "F9", "Home", "Delete", "Delete", "Delete")
    assert breakpoints(page) == []
    for _ in range(3):
        page.press("z", modifiers=CTRL)
    assert (page.source(), breakpoints(page)) == ("abcd", [(1, 2)])


def test_undo_keeps_what_was_set_and_cleared_since_the_edit(page):
    page.write("3c", "abc")
    page.reload()
    page.focus("Program")
    page.press("Home", "F9", "x", "F9", "ArrowRight", "F9")
    page.press("z", modifiers=CTRL)
    assert (page.source(), breakpoints(page)) == ("abc", [(1, 2)])


def test_one_on_an_empty_line_goes_with_that_line(page):
    page.write("8lang", "|+++++|\n\n|+++++|")
    break_at(page, 2, 5)
    page.reload()
    page.focus("Program")
    page.press("End", "Delete")
    assert breakpoints(page) == []
    page.press("z", modifiers=CTRL)
    assert breakpoints(page) == [(2, 5)]


def test_one_at_a_lines_end_survives_edits_above(page):
    page.write("3c", "abc\nxx\nde\nq")
    page.press("ArrowUp", "End", "F9", "ArrowUp", "Home", "Delete", "Delete", "Delete")
    assert breakpoints(page) == [(2, 3)]
    page.press("Backspace")
    assert breakpoints(page) == [(1, 6)]


def test_a_new_text_has_none_and_a_shebang_moves_them(page):
    page.write("3c", "#b\nq")
    page.press("F9")
    break_at(page, 1, 1)
    page.open_options()
    page.click("Write as a #! line")
    assert breakpoints(page) == [(2, 1), (3, 2)]
    page.fill("Program", "xy\nxy\nxy")
    assert breakpoints(page) == []


def test_one_on_a_track_below_the_text_moves_with_the_text(page):
    page.write("8track", ">33.]2.#")
    break_at(page, 3, 4)
    page.focus("Program")
    page.press("End", "Enter")
    assert breakpoints(page) == [(3, 4)]
    page.open_options()
    page.click("Write as a #! line")
    assert breakpoints(page) == [(4, 4)]
    page.fill("Program", "xy")
    assert breakpoints(page) == []


def test_one_that_an_edit_has_put_in_a_comment_is_kept_with_a_warning(page):
    page.write("tapes", "^^o#")
    break_at(page, 1, 3)
    page.focus("Program")
    page.press("Home")
    page.type("^\\ ")
    debug(page)
    assert "never be reached: the program has no cell at 1:6" in page.notices()
    assert breakpoints(page) == [(1, 6)]


def test_a_tap_in_the_debugger_sets_one_and_leaves_the_keyboard_down(open_page):
    page = open_page(size=(390, 844))
    page.call("Emulation.setTouchEmulationEnabled", enabled=True)
    page.write("stape", "aé[b]c")
    debug(page)
    assert page.is_in_view("#tap-hint")
    x, y = page.cell(1, 2)
    page.call("Input.dispatchTouchEvent", type="touchStart", touchPoints=[{"x": x, "y": y}])
    page.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
    page.settles_at(lambda: breakpoints(page), [(1, 2)])
    assert page.on("Program", "return [this === document.activeElement, this.inputMode]") == [
        False, "none"]
    page.click("Continue")
    assert settled(page) == 2
    page.click("Stop")
    assert page.on("Program", "return this.inputMode") == "text"
