"""The page's board: its display, LED, pins, buttons and sliders."""
import pytest
from harness import eventually, tapedeck
from tab import CTRL
from test_debugging import debug, go_to, settled
from test_links import link_to

# Pause ends a worker that has not answered in half a second, as may happen on a busy machine.
PATIENT_PAUSE = """{
    const schedule = setTimeout;
    window.setTimeout = (action, ms) => schedule(action, ms === 500 ? 60_000 : ms);
}"""
# While isDeaf is set, a worker hears nothing, as within a long step, and so Pause must end it.
DEAF_WORKERS = """window.isDeaf = window.wasEnded = false;
window.Worker = class extends Worker {
    postMessage(request) {
        this.wasDeaf ||= isDeaf;
        if (!isDeaf)
            super.postMessage(request);
    }
    terminate() {
        if (this.wasDeaf)
            [isDeaf, wasEnded] = [false, true];
        super.terminate();
    }
};"""


def wait_for_led(page, state):
    eventually(lambda: page.evaluate("document.querySelector('#led').ariaLabel").endswith(state))


def write_gadget(page, text):
    page.write("3c", f"#!tapedeck --pins\n{text}")


def display(page):
    return page.evaluate("document.querySelector('#display').ariaLabel")


def rows(page):
    return page.texts("#pin-list li")


def pressed(page):
    return page.texts("#stage .pressed")


def is_unclipped(page, selector):
    """By the window, or by anything that scrolls."""
    return page.evaluate(f"""new Promise((resolve) => new IntersectionObserver(([seen]) =>
        resolve(seen.intersectionRatio > 0.99)).observe(document.querySelector('{selector}')))""")


def move_key(page, way, key, code=None):
    page.call("Input.dispatchKeyEvent", type=f"key{way}", key=key, code=code or key)


def slide(page, name, key):
    page.focus(name)
    page.press(key)


def test_the_led_blinks_within_one_step_and_stop_ends_a_wait(page):
    page.click("blink.8trk")
    assert "wait MS" in page.text("#pins-card")
    page.click("Run")
    for state in ("lit", "out", "lit"):
        wait_for_led(page, state)

    page.write("3c", ">:pin <b> 1 say before:|.>:wait 9999999999 say after:|.q")
    assert page.text("#pins-card") == ""
    page.open_options()
    page.click("LED and pins")
    page.click("Run")
    page.wait_for("#pin-list", "Pin <b> 1")
    page.click("Stop")
    assert (page.ending(), page.output()) == ("Stopped", "before\n")


def test_a_button_can_be_held_or_clicked(page):
    page.click("button.3c")
    page.click("Run")
    page.on("Press b", "this.focus()")
    page.call("Input.dispatchKeyEvent", type="keyDown", key=" ", windowsVirtualKeyCode=32)
    wait_for_led(page, "lit")
    page.check_access()
    page.call("Input.dispatchKeyEvent", type="keyUp", key=" ", windowsVirtualKeyCode=32)
    wait_for_led(page, "out")

    page.write("3c", "#!tapedeck --pins\n>:read a:|./_ix/:0J\n"
                     "              />:say got it x:|.:x.q")
    page.click("Run")
    page.click("Press a")
    assert (page.ending(), page.output()) == ("Failed", "got it x\n")
    assert "3:35: error: unknown request 'x'" in page.text("#report")


def test_the_display_has_ten_brightnesses_and_its_last_picture_stays_dimmed(each_page):
    page = each_page
    write_gadget(page, ">:image 0123456789000000000000000 plot 4 3 7 wait 9999999:|.q")
    page.click("Run")
    page.settles_at(lambda: display(page), "The display shows 01234:56789:00000:00007:00000")
    levels = page.evaluate("""[...document.querySelectorAll('#display i')].map((pixel) =>
        Number(getComputedStyle(pixel, '::before').opacity))""")
    assert levels[:10] == sorted(set(levels)) and (levels[0], levels[9]) == (0, 1)
    assert levels[19] == levels[7]
    page.click("Stop")
    assert page.ending() == "Stopped" and "error" not in page.text("#report")
    assert display(page) == "The display showed 01234:56789:00000:00007:00000"
    page.click("hello.3c")
    assert page.texts("#pinboard") == []


def test_text_scrolls_by_once(page):
    write_gadget(page, ">:show Ada:|.>:time:|._>:say:|./.q")
    page.click("Run")
    page.settles_at(lambda: display(page), "The display shows “Ada”")
    assert (page.ending(), display(page)) == ("Ended", "The display is dark")
    assert int(page.output()) >= 15 * 120


@pytest.mark.parametrize("scheme, size", [("light", (1366, 650)), ("dark", (1024, 700)),
                                          ("light", (320, 640)), ("dark", (360, 560))])
def test_each_use_of_a_pin_is_drawn_and_the_board_is_in_view(open_page, scheme, size):
    page = open_page(size=size)
    page.set_scheme(scheme)
    write_gadget(page, ">:tone speaker 440 pwm 1 40 pin 2 1 tone 4 9 tone 4 0 read 3 read a "
                       "analog 0 temperature wait 9999999:|.q")
    page.click("Run")
    page.settles_at(lambda: rows(page), [
        "Speaker 440 Hz", "Pin 1 40%", "Pin 2 1", "Pin 4 silent", "Press 3 1", "Button a 1",
        "Analog 0 512", "Temperature 21 °C"])
    assert page.is_in_view("#cassette") and (size[0] < 1000 or page.is_in_view("#run"))
    page.check_access()
    page.click("Stop")
    assert page.ending() == "Stopped"
    page.check_access()


def test_sliders_answer_and_stay_until_another_program_is_opened(page):
    write_gadget(page, ">:analog 0 temperature say:|./_.>:say:|./_.q")
    assert page.run() == ("Ended", "512\n21\n")
    slide(page, "Analog 0", "End")
    slide(page, "Temperature", "Home")
    assert page.run() == ("Ended", "1023\n-10\n")
    page.click("hello.3c")
    write_gadget(page, ">:wait 5 analog 0:|./_ix/:0J\n" + " " * 23 + "q")
    page.click("Run")
    page.settles_at(lambda: rows(page), ["Analog 0 512"])
    slide(page, "Analog 0", "Home")
    assert page.ending() == "Ended"


def test_ctrl_enter_gives_the_keys_to_the_board_and_escape_takes_them_back(page):
    page.click("button.3c")
    source = page.source()
    page.focus("Program")
    page.press("Enter", modifiers=CTRL)
    page.call("Input.dispatchKeyEvent", type="keyDown", key="и", code="KeyB", text="и")
    wait_for_led(page, "lit")
    page.call("Input.dispatchKeyEvent", type="keyUp", key="и", code="KeyB")
    wait_for_led(page, "out")
    assert page.source() == source

    page.press("Escape")
    page.call("Input.dispatchKeyEvent", type="keyDown", key="a", text="a")
    assert (pressed(page), page.source()) == ([], "a" + source)


def test_the_hint_names_only_the_keys_that_are_read(page):
    for requests, hint in [("read b read a", "Try the keys A and B."), ("read 3 pin a 1", ""),
                           ("read a", "Try the key A."), ("read button", "Try the key B.")]:
        write_gadget(page, f">:{requests} led 1 wait 9999999:|.q")
        page.click("Run")
        wait_for_led(page, "is lit")
        assert page.evaluate("document.querySelector('#keys-hint').innerText.trim()") == hint


def test_arrows_and_the_keys_of_other_alphabets_press_the_buttons(page):
    write_gadget(page, ">:wait 5 read a read b:|./_/_/:0J")
    page.click("Run")
    for _ in "on Run", "on the board":
        for key, code, levels in [("ArrowLeft", None, "01"), ("ArrowRight", None, "10"),
                                  ("ф", "KeyA", "01"), ("И", "KeyB", "10"),
                                  ("α", "KeyA", "01"), ("β", "KeyB", "10")]:
            for way, (a, b) in ("Down", levels), ("Up", "11"):
                move_key(page, way, key, code)
                page.settles_at(lambda: rows(page), [f"Button a {a}", f"Button b {b}"])
        page.press("Enter", modifiers=CTRL)


def test_arrows_are_left_to_whatever_else_has_the_keyboard(page):
    write_gadget(page, ">:analog 0 wait 9999999:|.q")
    debug(page)
    page.wait_for("#pin-list", "Analog 0")
    for name in "Program", "Input", "At step", "State", "Step", "Position in time", "Analog 0":
        page.focus(name)
        move_key(page, "Down", "ArrowLeft")
        assert pressed(page) == [], name
        move_key(page, "Up", "ArrowLeft")
    assert page.value("Analog 0") == "511"

    move_key(page, "Down", "b", "KeyB")
    page.press("ArrowRight")
    assert (pressed(page), page.value("Analog 0")) == (["b"], "512")
    page.focus("Press a")
    move_key(page, "Down", "ArrowRight")
    move_key(page, "Up", "b", "KeyB")
    assert pressed(page) == ["b"]
    page.focus("Program")
    move_key(page, "Up", "ArrowRight")
    assert pressed(page) == []


@pytest.mark.parametrize("size", [(1280, 720), (1366, 650), (1024, 700), (1280, 560)])
def test_a_gadget_that_keeps_asking_leaves_run_and_the_answer_in_view(open_page, size):
    page = open_page(size=size)
    write_gadget(page, ">:say name?:|./_>:say:|././:0J")
    page.click("Run")
    for count in range(1, 6):
        page.settles_at(lambda: (page.output().count("name?"), page.text("#status")),
                        (count, "Waiting for input"))
        assert is_unclipped(page, "#answer") and is_unclipped(page, "#cassette")
        assert size[1] < 650 or is_unclipped(page, "#run")
        page.press("x", "Enter")


@pytest.mark.parametrize("taps, levels", [(2, "0101111111"), (6, "0101010111")])
def test_quick_taps_are_read_one_by_one(page, taps, levels):
    write_gadget(page, ">:led 1:|./_" + ">:read a say:|./_." * len(levels) + "q")
    page.click("Run")
    page.wait_for("#status", "Waiting for input")
    page.click("Press a", times=taps)
    page.focus("Your answer")
    page.press("Enter")
    assert (page.ending(), page.output().split()) == ("Ended", list(levels))


@pytest.mark.parametrize("reads", [">:read a:|." * 6, ">:" + "read a " * 6 + ":|."],
                         ids=["a step each", "one step"])
def test_the_debugger_reads_quick_taps_one_by_one_and_repeats_them(page, reads):
    write_gadget(page, reads + ">:say:|./_." * 6 + "q")
    debug(page)
    page.click("Press a", times=2)
    for _ in range(2):
        page.click("Continue")
        assert page.ending() == "Ended"
        assert [line for line in page.output().split() if line.isdigit()] == list("010111")
        go_to(page, 0)


def test_a_finger_holds_a_button(open_page):
    page = open_page(size=(360, 700))
    page.open_shelf()
    page.click("button.3c")
    page.click("Run")
    x, y = page.middle_of("Press b")
    page.call("Input.dispatchTouchEvent", type="touchStart", touchPoints=[{"x": x, "y": y}])
    wait_for_led(page, "lit")
    page.call("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
    wait_for_led(page, "out")


def test_a_seed_gives_what_the_command_does_and_is_kept(open_page, write):
    text = "#!tapedeck --pins\n>:random 1000000000 say:|./_.q"
    expected = tapedeck("--seed", 7, write("a.3c", text)).stdout.decode()
    page = open_page(address=link_to({"name": "a.3c", "lang": "3c", "text": text, "seed": "7"}))
    page.wait_for("#own", "a.3c")
    page.reload()
    assert (page.value("Seed"), page.run()) == ("7", ("Ended", expected))
    page.fill("Seed", "x")
    assert page.run()[0] == "Invalid" and "Seed takes a number" in page.text("#report")
    page.fill("Seed", "")
    assert len({expected, page.run()[1], page.run()[1]}) == 3


def test_the_debugger_replays_what_it_read(page):
    page.click("button.3c")
    debug(page, 30)
    page.click("Press b")
    assert pressed(page) == ["b"]
    go_to(page, 120)
    assert pressed(page) == []
    log = page.output()
    assert log.startswith("wait 20\nread b\nled 0\nwait 20\nread b\nled 1\nwait 20\nread b\nled 0")
    go_to(page, 0)
    go_to(page, 120)
    assert page.output() == log


def test_the_debugger_draws_as_it_runs_and_goes_back_with_the_pins(open_page):
    page = open_page(script=PATIENT_PAUSE)
    page.click("button.3c")
    debug(page)
    page.wait_for("#pin-list", "Button b –")
    page.click("Continue")
    page.wait_for("#output", "read b\nled 0\n")
    page.focus("Press b")
    page.call("Input.dispatchKeyEvent", type="keyDown", key=" ", windowsVirtualKeyCode=32)
    wait_for_led(page, "lit")
    page.on("Pause", "this.click()")
    lit_at, log = settled(page), page.output()
    page.call("Input.dispatchKeyEvent", type="keyUp", key=" ", windowsVirtualKeyCode=32)

    for step, led, level in (0, "out", "–"), (40, "out", "1"), (lit_at, "lit", "0"):
        go_to(page, step)
        wait_for_led(page, led)
        assert page.text("#pin-list") == f"Button b {level}"
    assert page.output() == log
    page.click("Continue")
    wait_for_led(page, "out")


def test_a_press_after_stop_starts_no_worker(page):
    page.click("button.3c")
    debug(page, 30)
    page.click("Stop")
    page.evaluate("""window.started = 0;
        window.Worker = new Proxy(Worker, {
            construct: (kind, values) => (started++, new kind(...values))})""")
    page.click("Press b")
    assert page.evaluate("started") == 0
    page.click("Debug")
    assert page.evaluate("started") > 0


def test_a_press_is_refused_while_the_debugger_repeats_its_reads(page):
    page.write("3c", "#!tapedeck --pins\n>:read a read a:|._._.q")
    debug(page, 19)
    assert page.on("Press a", "return this.ariaDisabled") == "false"
    go_to(page, 0)
    assert page.text("#pins-hint") == "Presses count again from step 18, or after Restart."
    assert page.on("Press a", "return this.ariaDisabled") == "true"
    page.click("Press a")
    assert pressed(page) == []
    go_to(page, 18)
    assert page.text("#pins-hint") == ""


def test_the_debugger_waits_only_the_first_time_and_reads_after_the_wait(open_page):
    page = open_page(script=PATIENT_PAUSE)
    page.write("3c", "#!tapedeck --pins\n>:led 1 wait 9999999999 led 0 read a:|._q")
    debug(page)
    page.click("Continue")
    wait_for_led(page, "lit")
    assert (page.text("#status"), page.output()) == (
        "Waiting 4,294,967,295 ms", "led 1\nwait 9999999999\n")
    page.click("Press a")
    page.click("Pause")
    settled(page)
    wait_for_led(page, "out")
    go_to(page, 0)
    page.click("Continue")
    assert page.ending() == "Ended" and 'top first: "0" ' in page.text("#picture")


def test_a_step_need_not_finish_its_wait_for_the_next_order(page):
    page.write("3c", "#!tapedeck --pins\n>:wait 9999999999:|.q")
    debug(page, 19)
    page.click("Step")
    page.wait_for("#status", "Waiting")
    page.click("Back")
    assert settled(page) == 19


def test_a_jump_to_a_step_does_not_wait(page):
    page.write("3c", "#!tapedeck --pins\n>:wait 9999999999 led 1:|.q")
    debug(page, 26)
    assert page.output() == "wait 9999999999\nled 1\n"


def test_the_display_goes_back_and_forth(page):
    write_gadget(page, ">:show A:|.>:plot 0 0 3:|.>:clear:|.q")
    debug(page)
    for step, shown in [(36, "is dark"), (11, "shows “A”"), (10, "is dark"),
                        (26, "shows 39990:90009:99999:90009:90009"), (11, "shows “A”")]:
        go_to(page, step)
        assert display(page) == f"The display {shown}"


def test_a_slider_that_moves_during_a_wait_is_read_after_it(open_page):
    page = open_page(script=PATIENT_PAUSE)
    write_gadget(page, ">:wait 9999999 analog 0 say:|./_.q")
    debug(page)
    page.click("Continue")
    page.wait_for("#status", "Waiting")
    slide(page, "Analog 0", "End")
    page.click("Pause")
    settled(page)
    page.click("Continue")
    assert (page.ending(), page.output()) == ("Ended", "wait 9999999\nanalog 0\n1023\n")


def test_every_answer_outlasts_the_debuggers_worker(open_page):
    page = open_page(script=DEAF_WORKERS)
    loop = (">:wait 2 random 1000000000 time analog 0 temperature read a say:|./"
            "_>: :|+_+>: :|+_+>: :|+_+>: :|+_+./:0J")
    write_gadget(page, loop)
    debug(page, 2 * len(loop))
    slide(page, "Analog 0", "End")
    slide(page, "Temperature", "End")
    page.click("Press a")
    go_to(page, 4 * len(loop))
    slide(page, "Analog 0", "Home")
    go_to(page, end := 5 * len(loop))
    log = page.output()
    said = [list(map(int, line.split())) for line in log.splitlines() if line[0].isdigit()]
    buttons, degrees, levels, times, throws = zip(*said)
    assert (buttons, degrees, levels) == (
        (1, 1, 0, 1, 1), (21, 21, 50, 50, 50), (512, 512, 1023, 1023, 0))
    assert all(b - a >= 2 for a, b in zip(times, times[1:])) and len(set(throws)) == 5

    page.evaluate("isDeaf = true")
    page.click("Continue")
    page.click("Pause")
    assert (settled(page), page.evaluate("wasEnded")) == (end, True)
    go_to(page, 3 * len(loop))
    assert page.value("Analog 0") == "1023"
    go_to(page, end)
    assert page.output() == log


def test_the_debugger_lets_a_program_watch_the_clock(page):
    write_gadget(page, ">:time:|./_i>:500:|i&*ix/q\n" + " " * 23 + "/:0J")
    debug(page)
    page.click("Continue")
    assert page.ending() == "Ended"
    end = settled(page)
    go_to(page, 0)
    page.fill("At step", str(2 * end))
    page.press("Enter")
    assert settled(page) == end > 1000
