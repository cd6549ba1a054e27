"""The user's programs: storage, files, the bin, and other tabs."""
import json

import pytest
from harness import ROOT, SPIN, eventually
from tab import CTRL
from test_links import link_to

GREETING = ">:¡hola 😀!:|V\n.q\n"
FILL_STORAGE = """for (let size = 1 << 22, key = 0; size >= 1; size /= 2) {
    try { for (;;) localStorage[key++] = 'x'.repeat(size); } catch {}
}"""


def add(page, name, text):
    page.click("New")
    page.type(text)
    page.fill("File name", name)


def test_work_survives_a_reload_an_example_and_a_link(open_in_each):
    page = open_in_each()
    page.click("New")
    page.write("3c", "_.q", input="kept")
    page.click("Options")
    page.click("As upstream")
    page.reload()
    assert page.run() == ("Ended", "kept")

    page.click("hello.8")
    page.fill("Program", "+")
    page.click("hello.8", index=1)
    assert page.source() == (ROOT / "programs/hello.8").read_text()
    other = open_in_each(address=link_to({"name": "new-1.3c", "lang": "3c", "text": "q"}))
    other.wait_for("#notices", "You have a different new-1.3c, so this one is new-1-2.3c.")
    assert (other.source(), other.own()) == ("q", ["new-1-2.3c", "hello.8", "new-1.3c"])
    other.click("new-1.3c")
    assert (other.source(), other.notices()) == ("_.q", "")


def test_input_makes_no_copy_of_an_example_and_copies_can_be_told_apart(each_page):
    page = each_page
    for name in ("Ada", "Bo", "Cy", "Di"):
        page.click("hello.8")
        page.click("greet.3c")
        page.fill("Input", name)
    page.reload()
    assert page.own() == [] and page.run()[1].endswith("Hello, Di!\n")
    for _ in range(2):
        page.click("greet.3c", index=-1)
        page.focus("Program")
        page.press("x")
    assert page.own() == ["greet-2.3c", "greet.3c"]
    page.fill("File name", "greet.3c")
    assert page.own() == ["greet.3c (2)", "greet.3c"]


def test_a_double_click_deletes_one_and_the_bin_outlasts_a_reload(each_page):
    page = each_page
    for name in "abc":
        add(page, f"{name}.8trk", f"text of {name}")
    page.click("Delete b.8trk", times=2)
    assert page.own() == ["c.8trk", "a.8trk"]
    page.focus("Delete c.8trk")
    page.press("Enter")
    assert page.notices() == "c.8trk was moved to the bin.\nb.8trk was moved to the bin."
    page.press("Enter", "Enter")
    page.click("Undo")
    assert (page.own(), page.notices()) == (["c.8trk", "b.8trk", "a.8trk"], "")

    page.click("Delete b.8trk")
    page.click("Delete a.8trk")
    add(page, "a.8trk", "newer")
    page.reload()
    assert page.binned() == [("a.8trk", "text of a"), ("b.8trk", "text of b")]
    page.open_bin()
    page.click("Restore a.8trk")
    assert (page.source(), page.own()) == ("text of a", ["a.8trk", "c.8trk", "a-2.8trk"])


def test_only_erasing_is_for_good_and_it_asks_first(page):
    add(page, "a.8trk", "first text")
    page.fill("Program", "second text")
    page.click("Delete a.8trk")
    assert page.binned() == [("a.8trk", "second text"), ("a.8trk", "first text")]
    page.open_bin()
    assert page.download("Download a.8trk") == ("a.8trk", b"second text")
    page.click("Empty the bin…", times=2)
    page.click("Keep")
    page.click("Erase a.8trk")
    page.click("Erase for good")
    assert (page.texts("#bin-items pre"), page.notices()) == (["first text"], "")


@pytest.mark.parametrize("wipe", [
    lambda page: page.press(*["Backspace"] * 14),
    lambda page: page.press("z", modifiers=CTRL),
    lambda page: (page.press("Home", modifiers=CTRL), page.press("Insert"),
                  page.paste("1111\n2222\n3333")),
], ids=["key by key", "by Undo", "by a block"])
def test_a_text_that_is_wiped_out_is_in_the_bin(page, wipe):
    page.click("New")
    page.paste(text := "AAAA\nBBBB\nCCCC")
    wipe(page)
    page.press(*"typo", "Backspace", "e")
    page.reload()
    assert page.binned() == [("new-1.8trk", text)]


def test_a_text_that_is_wiped_out_in_two_strokes_is_kept_whole(page):
    page.click("New")
    page.paste("AAAAAAAAA\nBBBBBBBBBB")
    page.press("Backspace", modifiers=CTRL)
    page.fill("Program", "")
    assert ("new-1.8trk", "AAAAAAAAA\nBBBBBBBBBB") in page.binned()


def test_a_fields_undo_stays_with_its_program(each_page):
    page = each_page
    add(page, "one.8trk", "1")
    add(page, "two.8trk", "2")
    page.fill("Input", "for two")
    page.fill("Input", "again")
    page.click("one.8trk")
    for field in ("Input", "File name"):
        page.focus(field)
        page.press(*"zzzz", modifiers=CTRL)
    assert (page.value("File name"), page.value("Input")) == ("one.8trk", "")


def test_a_key_in_one_tab_leaves_anothers_run_and_undo_alone(open_in_each):
    page = open_in_each()
    page.click("hello.8")
    page.click("New")
    page.type(SPIN[1])
    page.press("Enter", modifiers=CTRL)
    other = open_in_each()
    other.focus("Program")
    other.press("End", "x")
    eventually(lambda: page.source() == SPIN[1] + "x")
    assert page.text("#status") == "Running"
    page.click("Stop")
    page.focus("Program")
    page.press("z", modifiers=CTRL)
    eventually(lambda: other.source() == "x")

    other.click("hello.3c")
    page.reload()
    assert page.source() == "x"


def test_a_program_that_another_tab_deletes_can_be_kept(page, open_page):
    add(page, "a.8trk", "text")
    other = open_page()
    other.click("Delete a.8trk")
    page.wait_for("#notices", "a.8trk was deleted in another tab")
    page.click("Keep it")
    eventually(lambda: other.own() == ["a.8trk"] and other.notices() == page.notices() == "")


def test_a_change_that_was_not_heard_of_is_not_lost(page):
    """A tab hears nothing of what it writes to storage itself."""
    add(page, "a.8trk", "mine")
    page.evaluate("""{
        const key = 'tapedeck/1/program/' + localStorage['tapedeck/1/current'];
        localStorage[key] = localStorage[key].replace('mine', 'theirs');
    }""")
    page.focus("Program")
    page.press("!")
    assert (page.source(), page.binned()) == ("mine!", [("a.8trk", "theirs")])


def test_what_1_2_stored_opens(open_page):
    stored = {"name": "old.3c", "lang": "3c", "text": "_.q", "input": "in", "upstream": True,
              "trace": False, "programs": "", "stacksize": "", "maxSteps": "9", "changed": 1}
    page = open_page(script=f"""if (location.protocol === 'file:') {{
        localStorage['tapedeck/1/program/a'] = {json.dumps(json.dumps(stored))};
        localStorage['tapedeck/1/program/b'] = '{{"damaged';
        localStorage['tapedeck/1/current'] = 'a';
    }}""")
    assert page.run() == ("Ended", "in") and page.value("Step limit") == "9"
    assert page.value("As upstream") and page.own() == ["old.3c"]


def test_what_storage_refused_does_not_later_overwrite_another_tabs_work(page, open_page):
    add(page, "a.8trk", "0123456789" * 3)
    other = open_page()
    page.evaluate(FILL_STORAGE)
    page.focus("Program")
    page.type("too much")
    page.wait_for("#notices", "a.8trk will be lost")
    other.focus("Program")
    other.press("End", "Backspace")
    page.wait_for("#notices", "the bin’s a.8trk will be lost")
    other.evaluate("localStorage.removeItem(0)")
    page.settles_at(page.notices, "")
    assert page.source() == other.source() == ("0123456789" * 3)[:-1]
    assert "too much" in page.binned()[0][1]


def test_storage_that_is_full_is_reported(page):
    page.evaluate(FILL_STORAGE)
    page.fill("Input", "given")
    page.wait_for("#notices", "what you gave to bottles.8trk will be lost")
    page.write("3c", ":k.q")
    page.wait_for("#notices", "so bottles.3c and ")
    page.click("hello.8")
    page.click("bottles.3c")
    assert page.run() == ("Ended", "k\n")
    page.click("Delete bottles.3c")
    page.wait_for("#notices", "the bin’s bottles.3c")
    assert "so bottles.3c" not in page.notices()
    page.evaluate("localStorage.removeItem(0)")
    page.click("Undo")
    assert page.notices() == ""
    page.reload()
    assert page.own() == ["bottles.3c"]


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
