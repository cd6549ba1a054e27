"""The editor, and the keeping and sharing of work."""
import base64
import json
import zlib

import pytest
from chromium import CTRL, PAGE
from harness import ROOT, eventually

GREETING = ">:¡hola 😀!:|V\n.q\n"


def link_to(fields, version=1):
    """As docs/page.md gives it."""
    packed = base64.urlsafe_b64encode(zlib.compress(json.dumps(fields).encode())).rstrip(b"=")
    return f"{PAGE.as_uri()}#v{version}={packed.decode()}"


def test_problems_are_marked_as_one_types(page):
    page.write("stape", "C*O_ \n:[3")
    assert page.wait_for("#problems", "warning").startswith("2:2 error: this '['")
    assert (page.text(".cm-lintRange-error"), page.text(".cm-lintRange-warning")) == ("[", " ")
    page.press("]")
    eventually(lambda: "error" not in page.text("#problems"))
    page.click("1:5")
    assert page.text("#cursor") == "Line 1, column 5"


def test_a_look_alike_is_marked(page):
    page.write("3c", ":5i:2i\u2013+.q")
    page.wait_for("#problems", "looks like '-'")
    assert page.text(".cm-lintRange-warning") == "\u2013"


def test_every_character_has_one_column_and_hidden_ones_show(page):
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


def test_nothing_is_indented_or_closed(page):
    page.write("stape", "")
    page.press(*"    [", "Enter", *'"    ', "Enter", *"    ", "Backspace", "x")
    assert page.source() == '    [\n"    \n   x'


def test_overwriting_keeps_the_columns_and_may_pass_a_lines_end(page):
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


def test_work_survives_a_reload_an_example_and_a_link(page, open_page):
    page.click("New")
    page.write("3c", "_.q", input="kept")
    page.click("Options")
    page.click("As upstream")
    page.reload()
    assert page.run() == ("Ended", "kept")

    page.click("hello.8")
    page.press("z", modifiers=CTRL)
    page.fill("Program", "+")
    page.click("hello.8", index=1)
    assert page.source() == (ROOT / "programs/hello.8").read_text()
    other = open_page(address=link_to({"name": "new-1.3c", "lang": "3c", "text": "q"}))
    eventually(lambda: other.source() == "q")
    assert other.text("#own li > :first-child").split() == ["new-1.3c", "hello.8", "new-1.3c"]
    other.click("new-1.3c", index=1)
    assert other.source() == "_.q"

    other.click("Delete hello.8")
    other.click("Undo")
    other.reload()
    assert other.source() == "+"


def test_two_tabs_on_one_program_keep_in_step(page, open_page):
    page.fill("Program", "first")
    other = open_page()
    other.fill("Program", "second")
    eventually(lambda: page.source() == "second")


def test_what_this_version_stored_opens(open_page):
    stored = {"name": "old.3c", "lang": "3c", "text": "_.q", "input": "in", "upstream": True,
              "trace": False, "programs": "", "stacksize": "", "maxSteps": "9", "changed": 1}
    page = open_page(script=f"""if (location.protocol === 'file:') {{
        localStorage['tapedeck/1/program/a'] = {json.dumps(json.dumps(stored))};
        localStorage['tapedeck/1/program/b'] = '{{"damaged';
        localStorage['tapedeck/1/current'] = 'a';
    }}""")
    assert page.run() == ("Ended", "in")


def test_storage_that_is_full_is_reported(page):
    page.evaluate("""for (let size = 1 << 22, key = 0; size >= 1; size /= 2) {
        try { for (;;) localStorage[key++] = 'x'.repeat(size); } catch {}
    }""")
    page.write("3c", ":k.q")
    page.wait_for("#notices", "will be lost with the tab")
    page.click("hello.8")
    page.click("bottles.3c")
    assert page.run() == ("Ended", "k\n")


@pytest.mark.parametrize("encoding, line_end", [("utf-8", "\n"), ("utf-8-sig", "\r\n"),
                                                ("utf-16-le", "\r\n"), ("utf-16-be", "\r")])
def test_a_dropped_file_opens_in_each_encoding_and_saves(page, write, encoding, line_end):
    mark = "\ufeff" * ("16" in encoding)
    page.drop(write("hola.3C", (mark + GREETING).replace("\n", line_end).encode(encoding)))
    eventually(lambda: page.source() == GREETING)
    assert page.run() == ("Ended", "¡hola 😀!\n")
    assert page.download("Save as a file") == ("hola.3C", GREETING.encode())


def test_a_file_that_the_command_refuses_is_refused(page, write):
    before = page.source()
    page.pick_files("Open…", write("latin.3c", b":a\n:\xe9.q"),
                    write("wide.8", "+".encode("utf-32")))
    notice = page.wait_for("#notices", "wide.8:1:1: error: this is UTF-32")
    assert "latin.3c:2:2: error: invalid bytes" in notice and page.source() == before

    page.pick_files("Open…", write("script", "#!/bin/tapedeck --lang 3c --upstream\n:a..q"))
    page.wait_for("#own", "script")
    assert page.run() == ("Ended", "aa")
    page.pick_files("Open…", write("notes.txt", ""))
    page.wait_for("#notices", "does not say which language")


def test_a_link_holds_everything_and_runs_nothing(page, open_page):
    page.write("3c", "_..q", input="é😀")
    page.click("Options")
    page.click("As upstream")
    page.click("Share")
    link = page.on("Link", "return this.value")
    assert link == page.evaluate("location.href")
    payload = link.partition("#v1=")[2]
    assert json.loads(zlib.decompress(base64.urlsafe_b64decode(payload + "==")))["text"] == "_..q"

    page.fill("Program", "changed since")
    page.reload()
    assert page.source() == "changed since"
    other = open_page(address=link)
    eventually(lambda: other.source() == "_..q")
    assert other.text("#status") == other.output() == ""
    assert other.run() == ("Ended", "é😀é😀")


def test_a_damaged_link_says_so_and_changes_nothing(page):
    fields = {"name": "a.3c", "lang": "3c", "text": ":1.q" * 20}
    good = link_to(fields)
    flipped = good[:-9] + "AB"[good[-9] == "A"] + good[-8:]
    page.fill("Program", "mine")
    for link, words in [(good[:-3], "damaged"), (flipped, "damaged"), (good + "%", "damaged"),
                        (link_to(None), "damaged"), (link_to({**fields, "input": 1}), "damaged"),
                        (link_to({**fields, "text": " " * (17 << 20)}), "damaged"),
                        (link_to(fields, 2), "newer"),
                        (link_to({**fields, "lang": "cobol"}), "lacks: cobol")]:
        page.call("Page.navigate", url=link)
        page.wait_for("#notices", words)
        page.click("Dismiss")
        assert page.source() == "mine"
