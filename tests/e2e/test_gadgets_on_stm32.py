"""The Nucleo's waves and sensors, and the F4s' noise: in our models of them, and in QEMU."""
import pytest
from nucleo import ADC_CCR, DEVICES, Nucleo
from pytest import approx
from test_gadgets_on_picos import ROLL, answer_in
from test_pins_on_chips import ASK, NUMBERED, request, start_obeying

ANALOG = dict(zip("a0 a1 a2 a3 a4 a5".split(), "A0 A1 A4 B0 C1 C0".split()))
PINS = {f"d{number}": pin for number, pin in NUMBERED["nucleo-f4"].items()} | ANALOG


def obeying(*program, **options):
    chip = Nucleo(**options)
    chip.until()
    start_obeying(chip, *program)
    return chip


def wave(hertz, percent=50):
    return approx(hertz, rel=0.002), approx(percent, abs=0.1)


def ask(chip, line):
    chip.begin(line)
    return int(chip.until(b"\r\n"))


def complaint(chip, line):
    chip.begin(line)
    return chip.until().partition(": error: ")[2].partition("\n")[0]


def check_quiet(chip):
    assert chip.running_timers() == []
    assert chip.adc_on_since is None and chip.registers[ADC_CCR] == 0
    assert {chip.states[pin] for name, pin in PINS.items() if name != "d13"} == {"-"}
    assert chip.states[PINS["d13"]] in "01"


def test_each_pin_with_a_timer_has_its_own_wave():
    chip = obeying()
    for name in sorted(set(PINS) - {"a2", "a4", "a5"}):
        for line, shape in [(f"tone {name} 440", wave(440)), (f"pwm {name} 30", wave(1000, 30))]:
            request(chip, line)
            chip.trace(3)
            assert chip.trace(3) == {PINS[name]: [shape]}
        request(chip, f"tone {name} 0")
        assert chip.states[PINS[name]] == "0" and chip.running_timers() == []


@pytest.mark.parametrize("pll_locks", [True, False])
def test_pitch_at_either_speed_of_the_chip(pll_locks):
    chip = obeying(pll_locks=pll_locks)
    for hertz in (20000, 19999, 4186, 1282, 1281, 262, 245, 27, 1):
        request(chip, f"tone 3 {hertz}")
        assert chip.trace(50 + 2000 // hertz)["B3"][-1] == wave(hertz)


def test_the_six_pwm_pins_of_an_arduino_run_at_once_beside_tones():
    chip = obeying()
    duties = {"d3": 1, "d5": 20, "d6": 40, "d9": 60, "d10": 80, "d11": 99, "d13": 5}
    tones = {"d14": 330, "d15": 392, "a0": 523, "a1": 523}
    for name, percent in duties.items():
        request(chip, f"pwm {name} {percent}")
    for name, hertz in tones.items():
        request(chip, f"tone {name} {hertz}")
    chip.trace(10)
    wanted = ({PINS[name]: [wave(1000, percent)] for name, percent in duties.items()}
              | {PINS[name]: [wave(hertz)] for name, hertz in tones.items()})
    assert chip.trace(10) == wanted

    for line in ("pin 3 1", "pwm 5 100", "tone a0 0"):
        request(chip, line)
    chip.trace(0)
    assert chip.trace(10) == {pin: wanted[pin] for pin in set(wanted) - {"B3", "B4", "A0"}}
    assert [chip.states[pin] for pin in ("B3", "B4", "A0")] == ["1", "1", "0"]
    chip.interrupt_run()
    check_quiet(chip)


def test_a_wave_changes_between_whole_periods_but_does_not_wait_for_a_slow_one():
    chip = obeying()
    for line in ("tone 6 100", "tone 6 5000", "tone 6 110", "pwm 6 90", "pwm 6 10", "tone 6 1"):
        request(chip, line)
        chip.run_for(25)
    assert chip.trace(1100) == {"B10": [wave(100), wave(5000), wave(110), wave(1000, 90),
                                        wave(1000, 10), wave(1)]}
    request(chip, "tone 6 440")
    assert chip.trace(10)["B10"][-1] == wave(440)


def test_what_a_pin_cannot_do_is_refused_and_all_is_then_quiet():
    chip = obeying()
    shared = "shares a timer with another pin's wave"
    for first, second, reason in [
        ("tone 3 440", "tone 6 441", shared),
        ("pwm 13 50", "tone 3 440", shared),
        ("pwm 4 50", "pwm 9 50", shared),
        ("pwm 11 50", "pwm 7 50", shared),
        ("pwm 2 50", "tone a2 440", "has no timer; D2 to D15, A0, A1 and A3 have"),
        ("pwm 2 50", "analog 2", "has no analog input; A0 to A5 and D11 to D13 have"),
    ]:
        request(chip, first)
        assert complaint(chip, second).startswith(f"pin '{second.split()[1]}' {reason}")
        assert len(chip.trace(0)) == 1
        check_quiet(chip)
        chip.begin("run obey")


def test_all_is_quiet_once_a_program_ends():
    chip = obeying("#!tapedeck --pins\n>:tone 10 440 pwm 13 20 wait 20:|.q")
    assert "error" not in chip.until()
    assert chip.trace(0) == {"B6": [wave(440)], "A5": [wave(1000, 20)]}
    check_quiet(chip)


def test_each_analog_input():
    chip = obeying(ASK)
    levels = dict(zip([*ANALOG, "d11", "d12", "d13"], [0, 1, 100, 300, 511, 512, 900, 1022, 1023]))
    chip.volts = {PINS[name]: (level + 0.5) * 3.3 / 1024 for name, level in levels.items()}
    assert ask(chip, "read a3") == 1
    assert ask(chip, "pwm 12 50 analog 12") == 1022 and chip.running_timers() == []
    assert {name: ask(chip, f"analog {name}") for name in levels} == levels
    chip.interrupt_run()
    check_quiet(chip)


@pytest.mark.parametrize("device", DEVICES)
def test_the_temperature_follows_the_calibration_on_any_supply(device):
    chip = obeying(ASK, device=device)
    for chip.supply in (3.3, 3.2):
        for chip.celsius in (-40, -3.2, -0.1, 0.8, 21, 29.8, 30.2, 85):
            assert ask(chip, "temperature") == round(chip.celsius)


@pytest.mark.parametrize("line", ["analog a0", "temperature"])
def test_an_adc_that_never_answers_is_an_error(line):
    chip = obeying()
    chip.adc_is_stuck, chip.volts["A0"] = True, 1
    assert complaint(chip, line) == "the hardware for that does not answer"
    check_quiet(chip)


@pytest.mark.parametrize("name", ["nucleo-f4", "netduinoplus2"])
def test_only_the_adcs_noise_tells_two_starts_apart(name):
    def roll(seed, is_stuck=False):
        chip = Nucleo(name, seed=seed)
        chip.flicker, chip.adc_is_stuck = 1, is_stuck
        chip.until()
        start_obeying(chip, ROLL)
        return answer_in(chip.until())

    assert roll(1) == roll(1) != roll(2)
    assert roll(1, is_stuck=True) in range(1000000)


def test_button_a_is_d2():
    chip = obeying(ASK)
    for chip.outside, answers in [({}, [1, 1]), ({"A10": 0}, [0, 1]), ({"C13": 0}, [1, 0])]:
        assert [ask(chip, "read a"), ask(chip, "read b")] == answers
    assert ask(chip, "pin 2 0 read b") == 0 and chip.states["A10"] == "0"


@pytest.mark.parametrize("name", ["nucleo-f4", "netduinoplus2"])
def test_in_qemu_no_button_is_pressed_and_each_start_rolls_anew(boot, name):
    rolls = set()
    for _ in range(3):
        board = boot(name)
        board.paste("roll.3c", ROLL)
        rolls.add(answer_in(board.command("run roll")))
    assert len(rolls) > 1
    board.paste("a.3c", ROLL.replace("random 1000000", "read b"))
    assert answer_in(board.command("run a")) == 1


def test_in_qemu_waves_do_no_harm_and_input_answers_for_the_sensors(boot):
    board = boot("nucleo-f4")
    waves = "tone 3 440 pwm 11 20 tone 14 1 tone 15 20000 pwm a0 5 pwm 9 99 tone 10 50 wait 20"
    for sensor in ("analog a0", "temperature"):
        board.paste("a.3c", ROLL.replace("random 1000000", f"{waves} {sensor}"))
        board.send("run --no-panel a\r")
        board.until(f"{sensor}\r\n".encode())
        board.send("77\r")
        assert board.answer().split() == ["got", "77", "77"]  # the first is the echo
