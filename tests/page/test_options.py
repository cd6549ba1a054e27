"""The name, the language, the boxes under Options and the #! line agree."""
import random

import pytest
from harness import tapedeck
from tab import CTRL
from test_links import link_to


def first_line(page):
    return page.source().partition("\n")[0]


def test_the_boxes_are_the_line(each_page):
    page = each_page
    page.click("blink.8trk")
    page.open_options()
    assert page.value("LED and pins")
    page.click("Write as a #! line")
    assert first_line(page) == "#!tapedeck --pins --lang 8track"
    page.click("LED and pins")
    page.fill("Tracks", "12")
    assert first_line(page) == "#!tapedeck --lang 8track --programs 12"
    page.choose("Language", "3c")
    assert (first_line(page), page.value("File name")) == (
        "#!tapedeck --lang 3c --programs 12", "blink.3c")

    page.focus("Program")
    page.press("z", modifiers=CTRL)
    assert page.value("Language") == "8track"
    page.press("Home", modifiers=CTRL)
    page.press("End", *" --upstream -s3")
    assert [page.value(name) for name in ("As upstream", "Stack size", "LED and pins")] == [
        True, "3", False]


def test_undoing_the_line_keeps_the_options(page):
    page.write("8track", "^")
    page.open_options()
    page.click("As upstream")
    page.fill("Tracks", "12")
    page.click("Write as a #! line")
    page.focus("Program")
    page.press("z", modifiers=CTRL)
    assert (page.source(), page.value("As upstream"), page.value("Tracks")) == ("^", True, "12")


def test_what_typing_passes_through_leaves_no_trace(each_page):
    page = each_page
    page.fill("File name", "UPPER.8TRK")
    page.press(*["Backspace"] * 3)
    assert page.value("Language") == "8lang"
    page.press(*["Backspace"] * 7, *"script")
    assert page.value("Language") == "8track"

    page.press(*".3c", "Enter", *["Backspace"] * 3)
    assert page.value("Language") == "3c"
    page.choose("Language", "8track")
    page.fill("File name", "script")

    page.fill("Program", "#!tapedeck --lang 8track")
    page.press(*["Backspace"] * len(" --lang 8track"))
    assert (page.value("Language"), page.value("File name")) == ("8track", "script")


@pytest.mark.parametrize("line, box, expected", [
    ("#!/usr/bin/env tapedeck", "LED and pins", "#!/usr/bin/env -S tapedeck --pins"),
    ("#!tapedeck --max-steps 9 '--pins' --pins --stats", "LED and pins",
     "#!tapedeck --max-steps 9 --stats"),
    ("#!tapedeck --lang='8track' -p9", "As upstream", "#!tapedeck --lang='8track' -p9 --upstream"),
])
def test_a_box_changes_only_its_own_words(page, line, box, expected):
    page.write("8track", line + "\n^")
    page.open_options()
    page.click(box)
    assert first_line(page) == expected


def test_a_fault_in_the_line_has_its_place_and_its_field(page):
    page.write("8track", "#!tapedeck --lang cobol\n^")
    page.wait_for("#problems", "1:12 error: unknown language 'cobol'")
    page.write("8track", "#!tapedeck\n^")
    page.open_options()
    page.fill("Tracks", "1 2")
    page.wait_for("#problems", "1:12 error: Tracks takes a number")
    assert page.value("Tracks") == "1 2"


def test_options_that_1_2_kept_beside_a_line_still_hold(open_page):
    text = "#!tapedeck --lang stape\n:a..q"
    fields = {"name": "a.3c", "lang": "3c", "text": text, "upstream": True}
    page = open_page(address=link_to(fields))
    page.wait_for("#own", "a.3c")
    assert page.run() == ("Ended", "aa") and page.source() == text
    page.download("Save as a file")
    page.wait_for("#notices", "depends on its language or options")
    page.click("Write as a #! line")
    assert (first_line(page), page.notices()) == ("#!tapedeck --lang 3c --upstream", "")


def test_the_command_reads_a_line_as_the_boxes_show_it(page, write):
    """The program prints the last number that its stack had room for."""
    chance = random.Random(1)
    spellings = ["-s{}", "-s {}", "--stacksize={}", "--stacksize '{}'", '"-s" "{}"', "-p{}",
                 "--upstream", "--quiet", "--lang=8TRK", "\t"]
    page.open_options()
    for _ in range(25):
        words = [chance.choice(spellings).format(chance.randint(1, 5)) for _ in range(3)]
        page.fill("Program", f"#!tapedeck {' '.join(words)}\n>1.>2.>3.>4.>5.>6.>7.>8.>9.d^")
        for wanted in (page.value("Stack size"), str(chance.randint(1, 5)), ""):
            if wanted != page.value("Stack size"):
                page.fill("Stack size", wanted)
            printed = tapedeck(write("a.8trk", page.source())).stdout.decode()
            assert printed == (wanted or "8"), page.source()
