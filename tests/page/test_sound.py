"""The page's tones, as its browser is asked to play them."""
import pytest
from test_debugging import debug, go_to, settled
from test_pinboard import PATIENT_PAUSE, write_gadget

LISTENER = """window.voices = [];
window.OscillatorNode = class extends OscillatorNode {
    start(time) {
        const {frequency} = this;
        voices.push(this);
        this.notes = [];
        frequency.setValueAtTime = (hertz, at) => {
            if (hertz !== this.notes.at(-1)?.[0])
                this.notes.push([hertz, at]);
            AudioParam.prototype.setValueAtTime.call(frequency, hertz, at);
        };
        super.start(time);
    }
    connect(volume) {
        return super.connect(this.volume = volume);
    }
    stop(time) {
        super.stop(this.end = time);
    }
};"""
DRONE = ">:tone 0 440 wait 9999999:|.>:tone 0 550:|.q"


@pytest.fixture
def page(open_page):
    return open_page(script=LISTENER + PATIENT_PAUSE)


def sounding(page):
    return page.evaluate("voices.filter(({end}) => !end).map(({notes}) => notes.at(-1)[0])")


def start_drone(page, text=DRONE):
    write_gadget(page, text)
    page.click("Run")
    page.settles_at(lambda: sounding(page), [440])


def test_each_pin_has_a_square_wave_until_it_is_put_to_another_use(page):
    write_gadget(page, ">:tone speaker 262 wait 30 tone 1 330 wait 3 tone speaker 294 wait 30 "
                       "pin 1 0 wait 30 tone speaker 0 wait 30 tone 2 50 wait 30:|.q")
    assert page.run()[0] == "Ended"
    assert page.evaluate("voices.map(({type, notes}) => [type, ...notes.map(([hz]) => hz)])") == [
        ["square", 262, 294], ["square", 330], ["square", 50]]
    speaker, one, two = page.evaluate("voices.map(({end}) => end)")
    assert one <= speaker <= two


def test_notes_that_are_shorter_than_a_frame_are_played(page):
    write_gadget(page, ">:tone 0 100 wait 2 tone 0 200 wait 4 tone 0 300 wait 30:|.q")
    assert page.run()[0] == "Ended"
    assert page.evaluate("voices[0].notes.map(([hertz]) => hertz)") == [100, 200, 300]


@pytest.mark.parametrize("button", ["Stop", "hello.3c", "Debug"])
def test_all_is_quiet_when_a_run_is_ended(page, button):
    start_drone(page)
    page.click(button)
    page.settles_at(lambda: sounding(page), [])
    page.settles_at(lambda: page.evaluate("voices[0].context.state"), "closed")


def test_all_is_quiet_after_an_error_or_a_worker_that_had_to_be_ended(page):
    start_drone(page, ">:tone 0 440:|._>:wrong:|.q")
    page.wait_for("#status", "Waiting for input")
    page.press("Enter")
    assert (page.ending(), sounding(page)) == ("Failed", [])

    start_drone(page)
    page.evaluate("Worker.prototype.postMessage = () => undefined")
    page.click("Stop")
    assert (page.ending(), sounding(page)) == ("Stopped", [])


def test_the_debugger_sounds_only_while_it_goes_on(page):
    write_gadget(page, DRONE)
    debug(page)
    page.click("Continue")
    page.settles_at(lambda: sounding(page), [440])
    page.click("Pause")
    step = settled(page)
    assert (sounding(page), page.text("#pin-list")) == ([], "Pin 0 440 Hz")
    go_to(page, 0)
    go_to(page, step)
    assert page.evaluate("voices.length") == 1


def test_mute_is_kept(page):
    volume = "voices[0].volume.gain.value"
    start_drone(page)
    assert page.evaluate(volume) == pytest.approx(0.04)
    page.click("Mute")
    page.settles_at(lambda: page.evaluate(volume), 0)
    page.reload()
    start_drone(page)
    assert (page.evaluate(volume), page.on("Mute", "return this.ariaPressed")) == (0, "true")
