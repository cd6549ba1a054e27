"""Overwrite, in both browsers: whatever is entered, no other cell moves."""
import pytest
from tab import CTRL, SHIFT

GRID = "abcdefgh\nij\nklmnopqr"


@pytest.fixture
def page(each_page):
    each_page.write("8lang", GRID)
    each_page.press("Home", modifiers=CTRL)
    each_page.press("Insert")
    return each_page


def go_to(page, line, column):
    page.press(*["ArrowDown"] * (line - 1), *["ArrowRight"] * (column - 1))


def becomes(page, text):
    page.settles_at(page.source, text)


def test_overwriting_keeps_the_columns_and_may_pass_a_lines_end(each_page):
    page = each_page
    page.write("8lang", "a😀cd\ne")
    page.press("Home", modifiers=CTRL)
    page.press("Insert", "ArrowRight", "1", "2", "Backspace")
    assert page.source() == "a1 d\ne"
    page.press("ArrowRight", "ArrowRight", "ArrowRight", "ArrowDown")
    assert page.text("#cursor") == "Line 2, column 6" and page.source() == "a1 d\ne"
    page.press("/")
    page.click_at(*page.cell(1, 9))
    page.press("|")
    assert page.source() == "a1 d    |\ne    /"
    page.click("Overwrite")
    page.press("Home", "x")
    assert page.source().startswith("xa1")


@pytest.mark.parametrize("place, drafts, result, expected", [
    ((1, 2), ["^"], "^", "a^!defgh\nij\nklmnopqr"),
    ((1, 2), ["^"], "ê", "aê!defgh\nij\nklmnopqr"),
    ((1, 2), ["n", "ni", "nih", "niho", "nihon"], "日本", "a日本!efgh\nij\nklmnopqr"),
    ((1, 2), ["n", "ni"], "", "a!cdefgh\nij\nklmnopqr"),
    ((2, 5), ["^"], "^", "abcdefgh\nij  ^!\nklmnopqr"),
    ((5, 2), ["^"], "^", "abcdefgh\nij\nklmnopqr\n\n ^!"),
])
def test_a_dead_key_or_an_input_method_takes_only_its_own_cells(page, place, drafts, result,
                                                                expected):
    go_to(page, *place)
    page.compose(drafts, result)
    page.press("!")
    becomes(page, expected)


def test_an_input_method_over_a_selection(page):
    go_to(page, 1, 2)
    page.press(*["ArrowRight"] * 4, modifiers=SHIFT)
    page.compose(["に", "にほ"], "にほ")
    becomes(page, "aにほ  fgh" + GRID[8:])


def test_a_composition_is_finished_unasked_and_undone_whole(page):
    page.compose(["n", "ni"], "你")
    becomes(page, "你" + GRID[1:])
    page.press("z", modifiers=CTRL)
    becomes(page, GRID)


@pytest.mark.parametrize("place, pasted, expected", [
    ((1, 3), "XY", "abXY!fgh\nij\nklmnopqr"),
    ((2, 6), "XY", "abcdefgh\nij   XY!\nklmnopqr"),
    ((1, 4), "1😀\r\n34\r\n56\r\n", "abc1😀fgh\nij 34\nklm56!qr"),
    ((3, 8), "12\n\n34", "abcdefgh\nij\nklmnopq12\n\n       34!"),
])
def test_a_paste_is_a_block(page, place, pasted, expected):
    go_to(page, *place)
    page.paste(pasted)
    page.press("!")
    becomes(page, expected)


@pytest.mark.parametrize("key, modifiers, expected", [
    ("X", 0, "aX!  fgh"), ("b", 0, "ab!  fgh"), ("Backspace", 0, "a!   fgh"),
    ("Delete", 0, "a!   fgh"), ("x", CTRL, "a!   fgh")])
def test_a_selection_leaves_blanks(page, key, modifiers, expected):
    go_to(page, 1, 2)
    page.press(*["ArrowRight"] * 4, modifiers=SHIFT)
    page.press(key, modifiers=modifiers)
    page.press("!")
    becomes(page, expected + GRID[8:])


def test_a_selection_over_lines_keeps_them_unless_nothing_follows(page):
    go_to(page, 1, 7)
    page.press(*["ArrowRight"] * 8, modifiers=SHIFT)
    page.press("X")
    becomes(page, "abcdefX\n\n  mnopqr")
    page.press("a", modifiers=CTRL)
    page.press("Y")
    becomes(page, "Y")


@pytest.mark.parametrize("modifiers, expected", [(SHIFT, "ab defgh"), (CTRL, "   defgh")])
def test_every_backspace_leaves_blanks(page, modifiers, expected):
    go_to(page, 1, 4)
    page.press("Backspace", modifiers=modifiers)
    becomes(page, expected + GRID[8:])


def test_a_line_that_was_copied_whole_is_pasted_at_the_cursor(page):
    go_to(page, 2, 1)
    page.press("c", modifiers=CTRL)
    page.press("ArrowUp", *["ArrowRight"] * 3)
    page.press("v", modifiers=CTRL)
    becomes(page, "abcijfgh" + GRID[8:])


def test_a_click_below_the_text_goes_there_and_changes_nothing(page):
    page.click_at(*page.cell(6, 4))
    assert (page.text("#cursor"), page.source()) == ("Line 6, column 4", GRID)
    page.press("x", "Backspace", modifiers=CTRL)
    page.press("ArrowUp", "Delete", "Backspace", "/")
    becomes(page, GRID + "\n\n  /")
