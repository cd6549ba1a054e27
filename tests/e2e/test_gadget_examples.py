"""The examples that use the gadgets, played natively."""
import itertools
import re

import pytest
from harness import ALL_EXAMPLES, BUILD, EXAMPLES, GADGET_EXAMPLES, ROOT, make, tapedeck

PROGRAMS = ROOT / "programs"
DOWN, UP = 0, 1
HEART = "image 0909099999999990999000900"


def play(name, answers, *options):
    """Returns the status, the lines that it said, and the requests."""
    result = tapedeck("--seed", 1, *options, PROGRAMS / name,
                      stdin="".join(f"{answer}\n" for answer in answers).encode())
    said, requests = (text.decode().splitlines() for text in (result.stdout, result.stderr))
    return result.returncode, said, requests


def throws(sides, count):
    """What `random` gives with the seed of play()."""
    return list(map(int, tapedeck("--pins", "--seed", 1, "--lang", "3c", "-e",
                                  f">:random {sides} say:|./_./" * count + "q").stdout.split()))


def operands(word, requests):
    return [line.partition(" ")[2] for line in requests if line.split()[0] == word]


def without_pins(name, write):
    """A copy that prints its requests, so that no wait takes time and input gives every answer."""
    return write(name, (PROGRAMS / name).read_text().replace(" --pins", "", 1))


def words_of(name, write, answers, *options):
    result = tapedeck(*options, without_pins(name, write),
                      stdin="".join(f"{answer}\n" for answer in answers).encode())
    return " ".join(result.stdout.decode().split()), result.stderr.decode()


def test_the_badge():
    assert (PROGRAMS / "badge.8trk").read_text() == '#!tapedeck --pins\n"show Ada\\n"\n'
    status, said, requests = play("badge.8trk", [], "--max-steps", 24)
    assert (status, said, requests[:-1]) == (124, [], ["show Ada"] * 2)


def test_the_die_rolls_at_the_start_and_at_a_press():
    status, said, requests = play("die.stape", [UP, UP, DOWN, UP])
    assert (status, said) == (0, ["Press A to roll the die."])
    rolls = "".join(line[0] for line in requests)
    assert rolls == "iw" * 12 + "cwi" + "wr" * 3 + "iw" * 12 + "cwi" + "wr" * 2
    faces = [image for image in operands("image", requests) if ":" in image]
    assert [face.count("9") - 1 for face in faces] == throws(6, 2)


def test_the_die_has_real_pips(write):
    words, _ = words_of("die.stape", write, [0, DOWN, 1, DOWN, 2, DOWN, 3, DOWN, 4, DOWN, 5])
    faces = [face.translate(str.maketrans("09", ".o")).split(":")
             for face in re.findall(r"random 6 image (\S+)", words)]
    assert ["  ".join(row) for row in zip(*faces)] == [
        ".....  ....o  ....o  o...o  o...o  o...o",
        ".....  .....  .....  .....  .....  .....",
        "..o..  .....  ..o..  .....  ..o..  o...o",
        ".....  .....  .....  .....  .....  .....",
        ".....  o....  o....  o...o  o...o  o...o"]


def test_the_tune_parts_its_notes_and_twinkles():
    status, said, requests = play("tune.8trk", [], "--max-steps", 450)
    assert (status, said) == (124, ["Sing along: Twinkle, twinkle, little star"])
    assert requests[:12] == ["tone speaker 262", "image 4090409990999990999040904", "wait 350",
                             "tone speaker 0", "show +", "wait 50"] * 2


def test_the_tune_is_twinkle_twinkle_and_ends(write):
    words, errors = words_of("tune.8trk", write, [])
    names = {round(440 * 2 ** (semitones / 12)): name
             for name, semitones in zip("CDEFGA", (-9, -7, -5, -4, -2, 0))} | {0: " "}
    notes = "".join(names[int(hertz)] for hertz in re.findall(r"speaker (\d+) image", words))
    assert (notes, errors) == ("CCGGAAG FFEEDDC GGFFEED GGFFEED CCGGAAG FFEEDDC ", "")


def test_the_night_light_is_brighter_in_the_dark():
    status, said, requests = play("night-light.3c", [1023, 900, 520, 500, 0, 1000])
    assert status == 70 and "no more input" in requests.pop() and len(said) == 1
    moon = "image 1110000110001100011011100"
    assert [line for line in requests if line not in ("wait 100", "analog a0")] == [
        "led 0", "clear", "led 0", moon, "led 0", moon.replace("1", "4"),
        "led 1", moon.replace("1", "5"), "led 1", moon.replace("1", "9"), "led 0", "clear"]


def test_the_reaction_timer_catches_a_false_start_and_times_a_true_one():
    polls = 40 + throws(100, 2)[1]
    stale_taps = [UP, DOWN] * 4  # as many as the panel keeps
    status, said, requests = play("reaction.3c", [*[UP] * 8, UP, DOWN,
                                                  *stale_taps, *[UP] * polls, *[UP] * 20, DOWN])
    assert status == 70 and said[1:-1] == ["Too soon!"]
    assert 21 * 5 <= int(said[-1]) < 5000
    assert operands("show", requests) == [".", "X", ".", said[-1]]
    assert requests[:requests.index(HEART)].count("wait 30") == 2 + polls
    assert operands("led", requests) == ["1", "0"]


TICKS = 34  # for a wall to fall


def steering(moves):
    """The answers to `read a read b` while one wall falls."""
    held = [buttons for move in moves for buttons in (move, move, "")]
    return [DOWN if button in buttons else UP
            for buttons in held + [""] * (TICKS - len(held)) for button in "ab"]


def moves_through(gaps):
    for here, gap in itertools.pairwise([0, *gaps]):
        yield ["", "b", "bb", "aa", "a"][(gap - here) % 5]


def test_the_game_scores_a_gap_and_ends_at_a_wall():
    gaps = throws(5, 2)
    first, second = moves_through(gaps)
    status, said, requests = play("gaps.3c", [UP, DOWN, *steering(first), *steering(second + "b"),
                                              DOWN, UP])
    assert (status, said[1:]) == (70, ["1"])
    assert operands("show", requests) == ["A", "1", "A"]
    assert operands("tone", requests) == [f"speaker {hertz}" for hertz in (0, 420, 0, 110, 0)]
    crash = requests.index("tone speaker 110")
    assert requests[crash - 4:crash] == ["image " + "0" * 20 + "33333", f"plot {gaps[1]} 4 0",
                                         f"plot {(gaps[1] + 1) % 5} 4 9", "wait 48"]


def long_game(walls):
    """Its last wall is hit, and a second game is lost at once."""
    gaps = [number * number // 3 % 5 for number in range(walls)]
    answers = [DOWN]
    for gap, moves in zip(gaps, moves_through(gaps)):
        answers += [gap, *steering(moves)]
    return answers + [(gaps[-1] + 1) % 5, *steering(""), UP, DOWN] * 2


def test_the_game_gets_faster_and_starts_again_from_0(write):
    words, _ = words_of("gaps.3c", write, long_game(45))
    assert re.findall(r"say (\d+) show (\d+)", words) == [("45", "45"), ("0", "0")]
    waits = list(map(int, re.findall(r"4 9 wait (\d+)", words)))[:46 * TICKS:TICKS]
    assert waits == sorted(waits, reverse=True) and (waits[0], waits[-1]) == (50, 20)


ROUNDS = {
    "die.stape": lambda count: [3, UP, DOWN] * count,
    "night-light.3c": lambda count: [0, 500, 1023] * count,
    "reaction.3c": lambda count: [UP, 0, UP, DOWN, UP, 0, *[UP] * 40, 7, UP, DOWN, 250] * count,
    "gaps.3c": lambda count: (long_game(3) + [3, *steering(""), UP]) * count,
}


@pytest.mark.parametrize("name", ROUNDS)
def test_many_rounds_take_no_more_memory_than_a_few(name, write):
    few, many = (words_of(name, write, ROUNDS[name](count), "--stats", "--memory", "8K")
                 for count in (5, 200))
    peaks = [int(re.search(r"peak memory: (\d+)", errors)[1]) for _, errors in (few, many)]
    assert len(many[0]) > 30 * len(few[0]) and peaks[0] == peaks[1]


@pytest.mark.parametrize("example", GADGET_EXAMPLES, ids=lambda path: path.name)
def test_each_runs_on_the_smallest_board_that_has_it(example, boot):
    board = boot("microbit")
    shown = board.command(f"run --no-panel --max-steps 60 {example.name}")
    assert re.search(r"error: step limit of 60 reached\n\Z", shown), shown


@pytest.mark.parametrize("settings, left_out", [
    (["PARTS=gadgets"], []),
    (["PARTS=pins"], GADGET_EXAMPLES),
    (["PARTS="], set(ALL_EXAMPLES) - set(EXAMPLES)),
    (["PARTS=pins", "AUTORUN=badge.8trk"], set(GADGET_EXAMPLES) - {PROGRAMS / "badge.8trk"}),
    (["PARTS=", "PROGRAMS=programs"], GADGET_EXAMPLES)])
def test_an_image_embeds_only_those_that_it_can_run(settings, left_out, tmp_path):
    result = make("-f", "mk/image.mk", "BOARD=microbit", f"BUILD={BUILD}", f"OUT={tmp_path}",
                  *settings, tmp_path / "programs.c")
    assert result.returncode == 0, result.stderr
    names = re.findall(rb'^    \{"(.*)",$', (tmp_path / "programs.c").read_bytes(), re.M)
    embedded = [name.decode("unicode_escape") for name in names]
    assert embedded == [path.name for path in ALL_EXAMPLES if path not in left_out]
