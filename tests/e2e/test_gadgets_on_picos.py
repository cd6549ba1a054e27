"""The Picos' waves and sensors, in the PWM and the ADC of the package rp2350js, and their noise."""
import pytest
from pytest import approx
from test_pins_on_chips import ASK, OBEY, obey_on

USABLE = [*range(2, 23), *range(25, 29)]
ROLL = "#!tapedeck --pins\n>:random 1000000:|./>:say got:|./>:say:|./_.   q"


@pytest.fixture
def pico(boot_either):
    board = boot_either(timing=None)
    board.paste("obey.3c", OBEY)
    board.paste("ask.3c", ASK)
    return board


def wave(hertz, percent=50):
    return approx(hertz, rel=0.0045), approx(percent, abs=0.5)


def trace(pico, milliseconds):
    """Each pin's whole periods since the last call, as hertz and percent, without repeats."""
    pico.qmp("run-waves", milliseconds=milliseconds)
    edges, shapes = pico.qmp("take-edges")["edges"], {}
    for pin in {pin for pin, _, _ in edges}:
        own = [(time, level) for other, time, level in edges if other == pin]
        times = [time for time, _ in own[own[0][1] == 0:]]
        for rise, fall, end in zip(times[::2], times[1::2], times[2::2]):
            shape = 1e6 / (end - rise), 100 * (fall - rise) / (end - rise)
            if shapes.setdefault(pin, [])[-1:] != [approx(shape, rel=1e-4)]:
                shapes[pin].append(shape)
    return shapes


def steady(pico, milliseconds=10):
    trace(pico, milliseconds)
    return trace(pico, milliseconds)


def ask(pico, line):
    pico.send(f"{line}\r")
    pico.until(f"{line}\r\n".encode())
    return int(pico.until(b"\r\n"))


def answer_in(output):
    """Of a program like ROLL."""
    return int(output.partition("got")[2])


def complaint(pico, line):
    pico.send(f"{line}\r")
    return pico.answer().partition(": error: ")[2].partition("\n")[0]


def check_quiet(pico):
    state = pico.qmp("query-chip")
    assert {state["pins"][pin] for pin in USABLE if pin != 25} == {"v"}
    assert state["pins"][25] in "01"
    assert (state["runningSlices"], state["adcIsOn"], state["leakingPins"]) == ([], False, [])


def test_each_pin_has_its_own_wave_at_the_right_pitch(pico):
    pico.send("run obey\r")
    for pin in USABLE:
        obey_on(pico, f"pwm {pin} {3 * pin}")
        assert steady(pico) == {pin: [wave(1000, 3 * pin)]}
        assert obey_on(pico, f"pwm {pin} 0")[pin] == "0"
    assert pico.state("runningSlices") == []
    for hertz in (9, 38, 39, 262, 440, 4186, 19920, 19921, 20000):
        obey_on(pico, f"tone a0 {hertz}")
        assert steady(pico, 5 + 3000 / hertz) == {26: [wave(hertz)]}
    pico.send("\x03")
    pico.answer()
    check_quiet(pico)


def test_waves_run_side_by_side_and_end_one_at_a_time(pico):
    pico.send("run obey\r")
    obey_on(pico, "pwm 2 1 pwm 3 99 tone 4 440 tone 21 440 tone 6 523 pwm 25 10")
    wanted = {2: [wave(1000, 1)], 3: [wave(1000, 99)], 4: [wave(440)], 21: [wave(440)],
              6: [wave(523)], 25: [wave(1000, 10)]}
    assert steady(pico) == wanted
    assert obey_on(pico, "pin 2 1 tone 21 0 pwm 6 100")[2:7] == "1~~v1"
    assert steady(pico) == {pin: wanted[pin] for pin in (3, 4, 25)}


def test_a_wave_changes_between_whole_periods_but_does_not_wait_for_a_slow_one(pico):
    pico.send("run obey\r")
    obey_on(pico, "tone 2 100")
    steady(pico, 30)
    for lines, shapes in [(["tone 2 5000", "tone 2 110"], [wave(5000), wave(110)]),
                          (["pwm 2 90", "pwm 2 10"], [wave(1000, 90), wave(1000, 10)])]:
        for line in lines:
            obey_on(pico, line)
            pico.qmp("run-waves", milliseconds=33.3)
        seen = trace(pico, 0)[2]
        assert seen[-2:] == shapes and seen[:-2] in ([], [wave(100)], [wave(110)])
    obey_on(pico, "tone 2 9 tone 2 440")
    assert trace(pico, 10)[2][-1] == wave(440)


def test_what_a_pin_cannot_do_is_refused_and_all_is_then_quiet(pico):
    shared = "shares a timer with another pin's wave"
    for line, reason in [
        ("tone 2 440 tone 3 441", f"pin '3' {shared}"),
        ("pwm 2 50 tone 19 440", f"pin '19' {shared}"),
        ("pwm 25 50 pwm 9 50", f"pin '9' {shared}"),
        ("pwm 4 50 tone 2 8", "the lowest tone on pin '2' is 9 Hz"),
        ("pwm 4 50 analog 22", "pin '22' has no analog input; GP26 to GP28 have, as a0 to a2"),
    ]:
        pico.send("run obey\r")
        assert complaint(pico, line).startswith(reason)
        check_quiet(pico)
    pico.paste("a.8trk", '"tone 2 440 pwm 25 50 analog a1 "^')
    assert pico.command("run --pins --no-panel a") == ""
    check_quiet(pico)


def test_analog_inputs_and_the_temperature(pico):
    pico.send("run ask\r")
    assert [ask(pico, "analog a0"), ask(pico, "temperature")] == [512, 21]
    assert ask(pico, "read a1") == 1
    for levels in ([0, 300, 1023], [1022, 1, 700]):
        pico.qmp("set-world", volts=[(level + 0.5) * 3.3 / 1024 for level in levels])
        assert [ask(pico, f"analog {pin}") for pin in ("a0", "a1", "gp28")] == levels
    assert ask(pico, "pwm a2 50 analog a2") == 700
    assert pico.state("pins")[26:29] == "---"
    assert pico.state("leakingPins") == pico.state("runningSlices") == []
    for celsius in (-40, -3.2, -0.2, 0.8, 26.8, 27.2, 85):
        pico.qmp("set-world", celsius=celsius)
        assert ask(pico, "temperature") == round(celsius)

    for pressed, answers in [(12, [0, 1]), (13, [1, 0])]:
        pico.qmp("ground", pins=1 << pressed)
        assert [ask(pico, "read a"), ask(pico, "read b")] == answers


def test_hardware_that_never_answers_is_an_error(pico):
    for block, line in [("PWM", "tone 2 440"), ("ADC", "analog a0"), ("ADC", "temperature")]:
        pico.qmp("set-world", stuck=block)
        pico.send("run obey\r")
        assert complaint(pico, line) == "the hardware for that does not answer"
        check_quiet(pico)


def test_an_autorun_program_rolls_anew_after_each_power_on(pico):
    pico.paste("roll.3c", ROLL)
    pico.command("autorun roll.3c")
    rolls = set()
    for _ in range(3):
        pico.qmp("power-cycle")
        rolls.add(answer_in(pico.answer()))
    assert len(rolls) > 1
