"""The page's LED, pins and buttons."""
from harness import eventually
from test_debugging import debug, go_to, settled

# Pause ends a worker that has not answered in half a second, as may happen on a busy machine.
PATIENT_PAUSE = """{
    const schedule = setTimeout;
    window.setTimeout = (action, ms) => schedule(action, ms === 500 ? 60_000 : ms);
}"""


def wait_for_led(page, state):
    eventually(lambda: page.evaluate("document.querySelector('#led').ariaLabel").endswith(state))


def test_the_led_blinks_within_one_step_and_stop_ends_a_wait(page):
    page.click("blink.8trk")
    assert "wait MS" in page.text("#pins-card")
    page.click("Run")
    for state in ("lit", "out", "lit"):
        wait_for_led(page, state)

    page.write("3c", ">:pin <b> 1 say before:|.>:wait 9999999999 say after:|.q")
    assert page.text("#pins-card") == ""
    page.click("LED and pins")
    page.click("Run")
    page.wait_for("#pin-list", "Pin <b>1")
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


def test_the_debugger_replays_what_it_read(page):
    page.click("button.3c")
    debug(page, 30)
    page.click("Press b")
    assert page.text(".unread button") == "Press b"
    go_to(page, 120)
    assert page.text(".unread button") == ""
    log = page.output()
    assert log.startswith("wait 20\nread b\nled 0\nwait 20\nread b\nled 1\nwait 20\nread b\nled 0")
    go_to(page, 0)
    go_to(page, 120)
    assert page.output() == log


def test_the_debugger_draws_as_it_runs_and_goes_back_with_the_pins(open_page):
    page = open_page(script=PATIENT_PAUSE)
    page.click("button.3c")
    debug(page)
    page.wait_for("#pin-list", "Press b–")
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
        assert page.text("#pin-list") == f"Press b{level}"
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
    assert page.text("#pins-locked") == "Presses count again from step 18, or after Restart."
    assert page.on("Press a", "return this.ariaDisabled") == "true"
    page.click("Press a")
    assert page.text(".unread button") == ""
    go_to(page, 18)
    assert page.text("#pins-locked") == ""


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
