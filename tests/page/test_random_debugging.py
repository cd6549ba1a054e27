"""Bursts of random clicks in the page's debugger, against what the command shows."""
import itertools
import re

import pytest
from harness import ROOT, tapedeck
from test_debugging import break_at, click_at_once, settled

PROGRAMS = {
    "countdown.8trk": [(2, 6), (1, 2)], "factorial.3c": [(2, 1), (1, 4)],
    "factorials.stape": [(2, 7), (1, 9)], "primes.tapes": [(3, 3)], "fountain.8": [(4, 4)],
    "failing.3c": [(2, 5), (2, 8)],
}
FAILING = ":9iV\n.:1i-+dx/:1J\n       &"


class Command:
    """Each question is a fresh run of the command, with no snapshots."""

    def __init__(self, program):
        self.program, self.breakpoints = program, []

    def frames(self, *commands):
        script = "".join(f"{command}\n" for command in commands).encode()
        output = tapedeck("debug", "--snapshots", 0, self.program, stdin=script).stdout.decode()
        return output.split("debug> ")[1:-1]

    def last_frame(self, step, command):
        breaks = [f"break {line}:{column}" for line, column in self.breakpoints]
        return self.frames(step, *breaks, command)[-1]

    def step_after(self, step, button):
        # The page's Step passes a breakpoint without a word, but one step is the same.
        frame = self.last_frame(step, {"back": "back 1", "step": "step 1"}.get(button, button))
        return int(re.search(r"step (\d+)", frame)[1])


def check_picture(page, command, step):
    *frames, output = command.frames(step, "output")
    state, _, ending = frames[0].partition("\noutput:")
    assert page.output().rstrip("\n") == output.rstrip("\n")
    assert page.value("At step") == page.value("Position in time") == str(step)
    if "has ended" in ending:
        assert (page.text("#status"), page.text("#caption")) == ("Ended", "")
    elif "thread " not in state or not command.breakpoints:
        assert page.text("#caption") == state.splitlines()[-1]
    for line in re.findall(r"^(?:stack|mode|feed|calls|IP|buffer|position|data)\b.{0,40}", state,
                           re.M):
        assert line in page.text("#picture")


def move_freely(page, chance):
    """Where Play is paused is a matter of time, so the page's word is taken for it."""
    page.choose("Speed", chance.choice(["50", "1000", "100000"]))
    page.evaluate("document.querySelector('#play').click()")
    page.evaluate("""{
        const button = document.querySelector('#play');
        if (button.textContent === 'Pause')
            button.click();
    }""")
    return settled(page)


def split_after_continue(buttons):
    """On a slow machine, Continue would give way to a click that waits behind it."""
    return [burst.split() for burst in re.split(r"(?<=continue) ", " ".join(buttons))]


@pytest.mark.parametrize("name", PROGRAMS)
def test_random_clicks(page, write, chance, name):
    program = write(name, FAILING) if name == "failing.3c" else ROOT / "programs" / name
    if name == "failing.3c":
        page.write("3c", FAILING)
    else:
        page.click(name)
    command, step = Command(program), 0
    page.click("Debug")
    for _ in range(14):
        kind = chance.choice(["burst", "burst", "burst", "type", "play", "break", "restart"])
        if kind == "burst":
            buttons = chance.choices(["step", "back", "continue", "rewind"], [4, 4, 2, 1],
                                     k=chance.randint(1, 6))
            for burst in split_after_continue(buttons):
                settled(page)
                click_at_once(page, *burst)
            *_, step = itertools.accumulate(buttons, command.step_after, initial=step)
        elif kind == "type":
            wanted = chance.randrange(10 ** chance.randint(1, 4))
            page.fill("At step", f"{wanted:,}")
            page.press("Enter")
            step = int(re.search(r"step (\d+)", command.frames(wanted)[0])[1])
        elif kind == "play":
            before, step = step, move_freely(page, chance)
            assert before <= step <= command.step_after(before, "continue")
        elif kind == "break":
            place = chance.choice(PROGRAMS[name])
            page.evaluate("document.querySelector('.cm-scroller').scrollTo(0, 0)")
            break_at(page, *place)
            command.breakpoints = sorted({*command.breakpoints} ^ {place})
            continue
        else:
            click_at_once(page, "continue", "restart")
            step = 0
        assert settled(page) == step, kind
        assert page.text("#play") == "Play"
        check_picture(page, command, step)
