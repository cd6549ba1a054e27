"""What the page says of a board's files is true, and none that it removes or replaces is lost."""
import pytest
from harness import SPIN, eventually
from test_keeping import FILL_STORAGE
from usb import Gate

TOO_LARGE = "x" * 20_000


@pytest.fixture
def gate():
    return Gate(to_board=True)


@pytest.fixture
def board(boot):
    return boot("microbit")


@pytest.fixture
def page(usb, board, gate, open_wired_page):
    usb.plug(board, spoil=gate)
    return open_wired_page().connect()


def store(page, name, text):
    page.write("3c", text)
    page.save_to_board(name)


def on_board(page, name):
    return page.download(f"Download {name}")[1].decode()


def report(page, last):
    return page.wait_for("#notices li p", last).split("\n")


def test_a_double_click_removes_one_which_outlasts_an_unplugging_and_a_reload(page, usb, board):
    store(page, "a.3c", "text of a")
    store(page, "b.3c", "text of b")
    x, y = page.middle_of("Remove a.3c")
    page.click_at(x, y)
    page.wait_for("#board-status", "Removed a.3c")
    page.click_at(x, y, first=2)
    usb.unplug()
    page.wait_for("#board-status", "has gone")
    page.click("Undo")
    page.wait_for("#notices", "a.3c was not put back. No board was connected.")

    usb.plug(board)
    page.reload()
    page.connect()
    assert page.stored_files() == ["b.3c"]
    page.open_bin()
    page.click("Put back a.3c")
    assert on_board(page, "a.3c") == "text of a"
    page.open_bin()
    assert not page.named("Put back a.3c")


def test_a_second_enter_removes_nothing_more(page):
    store(page, "a.3c", "text of a")
    store(page, "b.3c", "text of b")
    page.focus("Remove b.3c")
    page.press("Enter")
    page.wait_for("#board-status", "Removed b.3c")
    page.press("Enter")
    assert on_board(page, "a.3c") == "text of a"


def test_nothing_is_removed_if_its_copy_would_not_last(page):
    store(page, "a.3c", "text of a")
    page.evaluate(FILL_STORAGE)
    page.click("Remove a.3c")
    page.wait_for("#notices", "a.3c was not removed. This browser has no room for a copy")
    assert on_board(page, "a.3c") == "text of a"


def test_a_replacement_is_told_and_undo_spares_a_newer_file(page):
    store(page, "a.3c", "first")
    store(page, "a.3c", "second")
    assert page.notices() == "Saved a.3c. The one that it replaced is in the bin."
    page.click("Undo")
    page.wait_for("#board-status", "Put a.3c back.")
    assert on_board(page, "a.3c") == "first" and page.binned()[0] == ("a.3c", "second")

    page.click("Remove a.3c")
    page.wait_for("#board-status", "Removed")
    page.command("paste a.3c")
    page.wait_for_console("cancels")
    page.type("newer")
    page.press_control("d")
    page.wait_for_console("stored 5 bytes")
    page.click("Undo")
    page.wait_for("#notices", "The board has a newer a.3c, so this came back as a-2.3c.")
    assert [on_board(page, name) for name in ("a.3c", "a-2.3c")] == ["newer", "first"]

    page.click("Open a.3c")
    page.wait_for("#notices", "You have a different a.3c, so this one is a-2.3c.")
    page.click("Open hello.8")
    page.wait_for("#examples [aria-current=true]", "hello.8")
    assert page.own() == ["a-2.3c", "a.3c"]


def test_each_file_of_a_batch_has_its_verdict(page, write):
    page.pick_files("Send files…", write("a.3c", "a"), write("big.3c", TOO_LARGE),
                    write("two words", "b"), write("d.3c", "d"))
    big, words, first, last = report(page, "d.3c")
    assert (first, last, page.stored_files()) == ("Saved a.3c.", "Saved d.3c.", ["a.3c", "d.3c"])
    assert big.startswith("big.3c was not saved: a file has at most") and "changed" not in big
    assert words.startswith("two words was not saved: a name is")
    assert page.text("#board-status") == "2 of the 4 files are on the board."

    page.pick_files("Send files…", write("big.3c", "smaller"))
    page.wait_for("#board-status", "Saved big.3c.")
    assert page.notices() == words
    page.pick_files("Send files…", write("a.3c", "a"))
    page.wait_for("#board-status", "a.3c was on the board already.")


def test_a_full_store_still_takes_a_smaller_file(page, write):
    large = [write(f"{number}.8", "+" * 9000) for number in range(4)]
    page.pick_files("Send files…", *large, write("small.8", "+"))
    assert report(page, "small.8") == ["3.8 was not saved: the store is full.",
                                       "Saved 0.8.", "Saved 1.8.", "Saved 2.8.", "Saved small.8."]


@pytest.mark.parametrize("interruption, frame, verdict", [
    ("#cancel", None, "s2.3c was not saved. It was cancelled."),
    ("#connect", None, "s2.3c was not saved. The board was disconnected."),
    ("unplug", (b"U", 4), "s2.3c was not saved. The board was unplugged, or reset."),
    ("unplug", (b"F", 2), "s2.3c was not saved. The board was unplugged, or reset."),
    ("unplug", (b"P", 2), "s2.3c may not have been saved. The board was unplugged, or reset."),
])
def test_a_batch_that_is_cut_short(page, usb, gate, write, interruption, frame, verdict):
    gate.shut_at(*frame) if frame else page.click_once_under_way(interruption)
    page.pick_files("Send files…", write("s1.3c", "1"), write("s2.3c", "2" * 2000),
                    write("s3.3c", "3"))
    if frame:
        eventually(lambda: gate.is_shut)
        usb.unplug()
    assert report(page, "s3.3c") == [verdict, "Never sent: s3.3c.", "Saved s1.3c."]
    assert "Saving" not in page.text("#board-status")
    if interruption == "unplug":
        page.click("Send the rest")
        assert report(page, "No board") == ["s2.3c was not saved. No board was connected.",
                                            "Never sent: s3.3c."]
    if interruption == "#cancel":
        page.click("Send the rest")
        page.wait_for("#board-status", "The 2 files are on the board.")
        assert page.notices() == "Saved s2.3c.\nSaved s3.3c."


def test_the_list_follows_another_board_a_reset_and_the_console(page, usb, boot):
    store(page, "old.3c", "q")
    page.choose("Autorun", "old.3c")
    page.wait_for("#board-status", "the board starts old.3c")
    usb.unplug()
    page.wait_for("#board-status", "has gone")
    assert page.board_files() == []
    usb.plug(boot("stm32vldiscovery"))
    page.wait_for("#board-files", "hello.8")
    assert (page.stored_files(), page.value("Autorun")) == ([], "")

    store(page, "a.3c", "q")
    store(page, "b.3c", "q")
    store(page, "b.3c", "qq")
    assert "in RAM" in page.notices()
    page.command("rm a.3c")
    page.press("x", "Backspace")
    eventually(lambda: page.stored_files() == ["b.3c"])
    page.command("reboot")
    eventually(lambda: page.board_files() and page.stored_files() == [])
    page.settles_at(lambda: (page.text("#board-status"), page.notices()), ("Connected", ""))


def test_a_board_that_forgets_leaves_the_copy_in_the_bin(usb, boot, open_wired_page, write):
    usb.plug(boot("stm32vldiscovery"))
    page = open_wired_page().connect()
    page.pick_files("Send files…", write("a.3c", "only"))
    page.click("Remove a.3c")
    page.click("Undo")
    page.wait_for("#board-status", "Put a.3c back in RAM, until a reset.")
    assert (page.binned(), page.notices()) == ([("a.3c", "only")], "")


def test_an_autorun_that_will_not_start_is_warned_of(page):
    store(page, "a.stape", "C*O_::6[7]")
    page.choose("Autorun", "a.stape")
    page.wait_for("#board-status", "the board starts a.stape")
    assert page.notices() == ""
    page.fill("Program", "ab[")
    page.click("Save to board")
    page.wait_for("#notices", "autorun program, a.stape, will not start: at 1:3, this '['")
    page.click("Remove a.stape")
    page.wait_for("#notices", "a.stape, will not start: it is not on the board.")
    page.choose("Autorun", "")
    eventually(lambda: "will not start" not in page.notices())


def test_a_job_that_waits_for_a_run_can_be_cancelled(page):
    store(page, "a.3c", "q")
    page.write("8lang", SPIN[1])
    page.click("Run on board")
    page.click("Remove a.3c")
    page.wait_for("#board-status", "Waiting for the program to end")
    page.click("Cancel")
    page.wait_for("#notices", "a.3c was not removed. It was cancelled.")
    page.click("Stop")
    assert on_board(page, "a.3c") == "q"
