"""The editor, in both browsers."""
from harness import eventually
from tab import CTRL


def test_problems_are_marked_as_one_types(each_page):
    page = each_page
    page.write("stape", "C*O_ \n:[3")
    assert page.wait_for("#problems", "warning").startswith("2:2 error: this '['")
    assert (page.text(".cm-lintRange-error"), page.text(".cm-lintRange-warning")) == ("[", " ")
    page.press("]")
    eventually(lambda: "error" not in page.text("#problems"))
    page.click("1:5")
    assert page.text("#cursor") == "Line 1, column 5"


def test_a_look_alike_is_marked(each_page):
    page = each_page
    page.write("3c", ":5i:2i\u2013+.q")
    page.wait_for("#problems", "looks like '-'")
    assert page.text(".cm-lintRange-warning") == "\u2013"


def test_every_character_has_one_column_and_hidden_ones_show(each_page):
    page = each_page
    odd = "\t\u00a0\u200b\u0301漢😀אב\u202e\x01"
    page.write("3c", f"{'x' * len(odd)}|\n{odd}|")
    assert page.text("#cursor") == f"Line 2, column {len(odd) + 2}"
    above, below = page.evaluate("""[...document.querySelectorAll('.cm-line')].map((line) => {
        const range = new Range();
        range.selectNodeContents(line.lastChild);
        return range.getBoundingClientRect().right;
    })""")
    assert abs(above - below) < 1
    assert page.evaluate("[...document.querySelectorAll('.unseen')].map(({title}) => title)") == [
        "U+0009", "U+00A0", "U+200B", "U+0301", "U+202E", "U+0001"]
    page.wait_for("#problems", "U+00A0 looks like a space")


def test_nothing_is_indented_or_closed(each_page):
    page = each_page
    page.write("stape", "")
    page.press(*"    [", "Enter", *'"    ', "Enter", *"    ", "Backspace", "x")
    assert page.source() == '    [\n"    \n   x'


def test_new_greets_with_no_error(each_page):
    page = each_page
    page.click("hello.stape")
    page.click("New", times=2)
    page.press("[")
    page.wait_for("#problems", "error")
    page.press("Backspace")
    eventually(lambda: page.text("#problems") == "")
    assert page.own() == ["new-1.stape"]
    assert page.run()[0] == "Invalid" and "empty" in page.text("#report")


def test_each_program_has_its_own_undo(each_page):
    page = each_page
    page.click("hello.3c")
    page.focus("Program")
    page.press("x")
    page.click("hello.8")
    example = page.source()
    page.focus("Program")
    page.press("z", modifiers=CTRL)
    assert page.source() == example
    page.click("hello.3c")
    assert "x" in page.source()
    page.focus("Program")
    page.press("z", modifiers=CTRL)
    assert page.source() == ">:Hello, world!:|.q\n"


def test_what_is_written_can_be_debugged_shared_and_run(each_page):
    page = each_page
    page.click("New")
    page.press(*">6.>7.*d^")
    page.click("Debug")
    page.wait_for("#picture", "mode: main")
    page.click("Share")
    page.wait_for("#notices", "This link")
    page.evaluate("localStorage.clear()")
    page.reload()
    eventually(lambda: page.own() == ["new-1.8trk"])
    assert page.run() == ("Ended", "42")
