"""The page's debugger."""
import re
import time

import pytest
from harness import CAT, ROOT, SPIN, eventually, tapedeck
from tab import CTRL
from test_running import EVER_LARGER

# Each worker's script first spins for longer than a scout may look ahead.
SLOW_WORKERS = """window.Blob = class extends Blob {
    constructor(parts, options) {
        const spin = 'for (const start = Date.now(); Date.now() - start < 1100;);';
        super(options?.type === 'text/javascript' ? [spin, ...parts] : parts, options);
    }
};"""


def debug(page, step=0):
    page.click("Debug")
    page.wait_for("#status", "Paused")
    go_to(page, step)


def go_to(page, step):
    page.fill("At step", str(step))
    page.press("Enter")
    assert settled(page) == step


def step_shown(page):
    return int(re.sub(r"\D", "", page.text("#steps")) or -1)


def settled(page):
    """Returns the step, once every order has been carried out."""
    eventually(lambda: page.evaluate("document.querySelector('#debugger').ariaBusy") == "false")
    return step_shown(page)


def wait_for_step(page, step):
    page.settles_at(lambda: step_shown(page), step)


def click_at_once(page, *ids):
    """No picture can come between them. Returns the step that was showing."""
    return page.evaluate(f"""{list(ids)}.forEach((id) => document.getElementById(id).click());
        Number(document.querySelector('#steps').textContent.replace(/\\D/g, ''))""")


def break_at(page, line, column):
    page.click("Breakpoints")
    page.click_at(*page.cell(line, column))
    page.click("Breakpoints")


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


def test_continue_and_play_stop_at_a_breakpoint(page):
    page.write("8track", ">1.d  >2.d")
    debug(page)
    break_at(page, 1, 7)
    page.click("Continue")
    wait_for_step(page, 6)
    assert page.text("#status") == "At a breakpoint" and page.output() == "1"
    page.choose("Speed", "1000")
    page.click("Play")
    wait_for_step(page, 16)
    page.wait_for("#status", "At a breakpoint")
    assert page.text("#play") == "Play" and page.output() == "121"
    page.click("Rewind")
    wait_for_step(page, 6)
    page.click("Rewind")
    page.wait_for("#report", "No breakpoint was passed")
    assert step_shown(page) == 0


def test_quick_backs_count_from_where_a_long_run_was_paused(page):
    page.write("3c", ":a./:0J")
    debug(page)
    page.click("Continue")
    eventually(lambda: step_shown(page) > 20_000_000)
    page.click("Pause")
    paused = settled(page)
    click_at_once(page, "back", "back", "back")
    assert settled(page) == paused - 3 and page.text("#status") == "Paused"

    page.click("Continue")
    eventually(lambda: step_shown(page) > paused)
    seen = click_at_once(page, "play", "back", "back", "back")
    assert settled(page) >= seen - 3


def test_a_press_waits_for_a_typed_step_that_is_far_off(page):
    page.write("3c", ":a./:0J")
    debug(page)
    page.fill("At step", "50000000")
    page.press("Enter")
    page.click("Back")
    assert settled(page) == 49_999_999


def test_rewind_from_an_error_finds_the_breakpoint_on_the_step_that_failed(page):
    page.write("3c", ":1.+")
    page.press("ArrowLeft", "F9")
    debug(page, 2)
    page.click("Continue")
    assert page.ending() == "Failed"
    for stop in (2, "At a breakpoint"), (0, "Paused"):
        page.click("Rewind")
        assert (settled(page), page.text("#status")) == stop


def test_long_output_is_that_of_the_step_by_any_route(page):
    page.write("3c", ":0iV\n:1i+.:1J")
    debug(page)
    for step in 600_000, 599_000, 300_000, 601_200, 900, 0:
        go_to(page, step)
        whole = "".join(f"{number + 1}\n" for number in range((step - 1) // 6))
        assert whole.endswith(page.output()) and len(page.output()) >= min(len(whole), 56 << 10)
        assert bool(page.text("#output-dropped")) == (page.output() != whole)


def test_a_run_too_large_to_copy_keeps_its_place_while_it_replays(page):
    page.write("3c", ":a:0J")
    debug(page, 60_000_000)
    click_at_once(page, "back", "back", "back")
    assert settled(page) == 59_999_997
    page.evaluate("""new MutationObserver((_, observer) => {
        observer.disconnect();
        document.querySelector('#play').click();
    }).observe(document.querySelector('#status'), {childList: true})""")
    page.click("Back")
    assert settled(page) in (59_999_996, 59_999_997)


def test_a_runaway_value_can_be_paused_and_seen(page):
    page.write("3c", ":3iV\nd*:1J")
    debug(page)
    page.click("Continue")
    eventually(lambda: step_shown(page) >= 95)
    page.click("Pause")
    step = settled(page)
    assert step >= 95 and page.text("#status") == "Paused"
    assert re.search(r"first:.* \d{6}\.\.\.\(\d{7,} digits\)", page.text("#picture"))
    go_to(page, 12)
    assert page.text("#caption") == "*: multiply 81 by 81"


def test_play_pause_and_a_typed_step(page):
    page.write("8lang", SPIN[1])
    debug(page)
    page.choose("Speed", "1000")
    page.click("Play")
    page.wait_for("#status", "Playing")
    page.click("Pause")
    settled(page)
    page.click_at(*page.middle_of("Play"), first=2)
    assert (page.text("#status"), page.text("#play")) == ("Paused", "Play")

    page.click("Play")
    page.fill("At step", "12,0")
    typed_at = step_shown(page)
    eventually(lambda: step_shown(page) > typed_at + 40)
    page.type("16")
    page.press("Enter")
    assert (settled(page), page.value("At step")) == (12016, "12016")
    page.fill("At step", "1.5")
    page.press("Enter")
    assert "not “1.5”" in page.notices() and settled(page) == 12016
    page.click("Step")
    assert (settled(page), page.notices()) == (12017, "")


def test_pause_and_escape_with_a_step_half_typed(page):
    page.write("3c", ":a./:0J")
    debug(page)
    page.click("Continue")
    page.fill("At step", "77")
    x, y = page.middle_of("Pause")
    page.mouse("mousePressed", x, y)
    assert settled(page) == 77
    page.mouse("mouseReleased", x, y)
    assert (page.text("#play"), settled(page)) == ("Play", 77)

    page.fill("At step", "700")
    page.press("Escape", "Tab")
    assert (settled(page), page.value("At step")) == (77, "77")


def test_a_rewind_heeds_a_breakpoint_that_is_set_on_its_way(page):
    page.write("3c", ":x/V\n:a./:1J")
    break_at(page, 1, 3)
    debug(page, 50_000_000)
    page.click("Breakpoints")
    x, y = page.cell(2, 3)
    page.evaluate(f"""new MutationObserver(([{{target}}], observer) => {{
        if (target.textContent.includes('%')) {{
            observer.disconnect();
            document.elementFromPoint({x}, {y}).dispatchEvent(
                new MouseEvent('click', {{clientX: {x}, clientY: {y}, bubbles: true}}));
        }}
    }}).observe(document.querySelector('#status'), {{childList: true}})""")
    page.click("Rewind")
    assert settled(page) == 49_999_999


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


@pytest.mark.parametrize("events", [
    "Worker.prototype.postMessage = () => {}; answer()",
    "document.querySelector('#continue').click(); answer()",
], ids=["deaf worker", "answer during a move"])
def test_a_pause_does_not_ask_again_for_an_answer_that_was_given(page, events):
    page.write("3c", "_.q")
    debug(page)
    page.click("Continue")
    page.wait_for("#status", "Waiting for input")
    page.type("once")
    page.evaluate(f"""{{
        const answer = () => document.querySelector('#asking').requestSubmit();
        const {{postMessage}} = Worker.prototype;
        {events};
        document.querySelector('#play').click();
        Worker.prototype.postMessage = postMessage;
    }}""")
    assert (settled(page), page.text("#status")) == (0, "Paused")
    page.click("Continue")
    assert (page.ending(), page.output()) == ("Ended", "once\n")


def test_half_an_answer_outlasts_a_step_back_but_not_a_restart(page):
    page.write("stape", CAT[1])
    debug(page)
    page.click("Continue")
    page.wait_for("#status", "Waiting for input")
    page.type("Ad")
    for button, kept in ("Back", "Ad"), ("Restart", ""):
        page.click(button)
        page.wait_for("#status", "Paused")
        page.click("Continue")
        page.wait_for("#status", "Waiting for input")
        assert page.value("Your answer") == kept


@pytest.mark.parametrize("key, draft, sent", [("Enter", "", "\n"), (" ", " ", "")])
def test_a_run_of_presses_on_step_does_not_answer_the_question(page, key, draft, sent):
    def answers():
        # Not by its name, which the field loses as soon as an answer has let the step end.
        return page.evaluate("document.querySelector('#answer').value"), page.text("#sent")

    page.write("3c", "_.q")
    debug(page)
    page.focus("Step")
    start = time.time()
    page.press(key, timestamp=start)
    page.wait_for("#status", "Waiting for input")
    page.press(key, timestamp=start + 0.3)
    page.press(key, timestamp=start + 0.6)
    page.press(key, timestamp=start + 2, autoRepeat=True)
    assert answers() == ("", "")
    page.press(key, timestamp=start + 3)
    assert answers() == (draft, sent)


def test_an_error_shows_the_state_before_it_and_an_edit_leaves(page):
    page.write("3c", ":2i:x+q")
    debug(page)
    page.click("Continue")
    assert page.ending() == "Failed" and page.marks() == [(1, 6, "ip")]
    assert 'stack, top first: "x" 2' in page.text("#picture")
    assert (step_shown(page), page.value("At step")) == (3, "3")
    page.click("Back")
    page.wait_for("#status", "Paused")
    assert page.marks() == [(1, 4, "ip")]
    assert page.text("#problems") == ""
    page.write("stape", "[")
    assert page.marks() == [] and "debugging ended at step 2" in page.text("#report")
    page.click("Debug")
    assert page.ending() == "Invalid"


def test_the_change_that_ends_debugging_is_named(page):
    page.write("3c", ":a./:0J")
    debug(page, 5)
    page.fill("File name", "renamed.3c")
    page.press("Enter")
    assert page.own() == ["renamed.3c"]
    go_to(page, 6)
    go_to(page, 5)
    page.fill("Input", "x")
    assert "The input was changed, so debugging ended at step 5." in page.text("#report")


def test_a_slow_worker_still_scouts(open_page):
    page = open_page(script=SLOW_WORKERS)
    page.write("3c", ":1.V\n:2.q")
    debug(page)
    page.settles_at(lambda: page.evaluate("document.querySelector('#slider').max"), "6")


def test_a_breakpoint_on_the_first_cell_is_met_at_once(page):
    page.write("3c", ":1.q")
    page.press("Home", "F9")
    page.click("Debug")
    assert (settled(page), page.text("#status")) == (0, "At a breakpoint")
    page.click("Continue")
    assert page.ending() == "Ended"


def test_the_picture_is_drawn_again_for_a_new_width(page):
    page.write("3c", ":1" * 40 + "q")
    page.press("Home", "ArrowRight", "ArrowRight", "F9")
    debug(page)
    page.click("Continue")
    assert settled(page) == 1 and "q" not in page.text("#picture")
    page.resize(990, 800)
    page.wait_for("#picture", "q")
    assert page.text("#status") == "At a breakpoint"


def test_the_slider_keeps_its_scale_while_it_is_held(page):
    def reach():
        return int(page.evaluate("document.querySelector('#slider').max"))

    page.write("3c", ":a/:0J")
    debug(page)
    page.settles_at(reach, 100_000)
    x, y = page.middle_of("Position in time")
    page.mouse("mousePressed", x, y)
    settled(page)
    go_to(page, 300_000)
    assert reach() == 100_000
    page.mouse("mouseReleased", x, y)
    eventually(lambda: reach() >= 300_000)
    assert page.value("Position in time") == "300000"


def scrolled(page):
    return page.evaluate("document.querySelector('.cm-scroller').scrollTop")


def is_mark_in_sight(page, kind):
    return page.evaluate(f"""{{
        const frame = document.querySelector('.cm-scroller').getBoundingClientRect();
        [...document.querySelectorAll('.mark.{kind}')].map((mark) => mark.getBoundingClientRect())
            .some(({{top, bottom}}) => top >= frame.top && bottom <= frame.bottom)
    }}""")


def test_it_scrolls_to_the_thread_at_the_breakpoint(page):
    page.write("8lang", "  _\n" + "\n" * 80 + "  +\n  _")
    page.press("ArrowUp", "ArrowLeft", "F9")
    page.press("Home", modifiers=CTRL)
    page.type(" \\\n|^\\|\n")
    page.press("Delete", "Delete", "Delete")
    debug(page)
    page.click("Continue")
    page.wait_for("#status", "At a breakpoint")
    eventually(lambda: is_mark_in_sight(page, "down"))
    assert page.text("#caption") == "thread 2 at 84:3, +: add 1 to 0"


def test_setting_a_breakpoint_does_not_scroll_back_to_an_error(page):
    page.write("3c", "V\n" * 80 + "+")
    debug(page)
    page.click("Continue")
    assert page.ending() == "Failed"
    eventually(lambda: is_mark_in_sight(page, "ip"))
    tint = "getComputedStyle(document.querySelector('.cm-lintRange-error')).backgroundColor"
    assert page.evaluate(tint) == "rgba(0, 0, 0, 0)"
    page.focus("Program")
    page.press("Home", modifiers=CTRL)
    page.press("F9")
    assert (1, 1, "breakpoint") in page.marks() and settled(page) == 80
    assert scrolled(page) < 10 and page.text("#status") == "Failed"


@pytest.mark.parametrize("size", [(360, 640), (390, 844), (667, 375), (844, 390)])
@pytest.mark.parametrize("example", ["button.3c", "primes.tapes", "fountain.8"])
def test_a_phone_shows_the_pointer_the_state_and_the_output_together(open_page, size, example):
    page = open_page(size=size)
    page.call("Emulation.setTouchEmulationEnabled", enabled=True)
    page.open_shelf()
    page.click(example)
    debug(page, 60)
    for part in "#editor", "#moves", "#picture", "#caption", "#output":
        assert page.is_in_view(part), part
    assert page.is_in_view("#display") == (example == "button.3c")
    eventually(lambda: is_mark_in_sight(page, "mark:not(.dp)"))
    page.check_access()


def test_an_error_on_a_phone_is_in_view_and_moves_no_button(open_page):
    page = open_page(size=(360, 640))
    page.write("3c", ":1.")
    debug(page)
    back = page.middle_of("Back")
    page.click("Continue")
    assert page.ending() == "Failed"
    assert page.is_in_view("#report") and page.middle_of("Back") == back
