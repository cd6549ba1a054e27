"""The conformance cases: all of them natively, on each board a different sample and all those with
pins, and the images that leave code out.
"""
import itertools
import json
import re
import subprocess
import sys

import pytest
from at_the_console import as_shown, reads_input
from harness import BOARDS, PATIENCE, PROMPT, ROOT, TAPEDECK, build_image, setting, tapedeck

STRIDES = [23, 29, 31, 37, 41, 43, 47, 53]
ALL_CASES = [json.loads(line)
             for line in (ROOT / "tests/conformance/cases.jsonl").read_bytes().splitlines()]
CASES = [case for case in ALL_CASES if "pins" not in case["options"]]
LANGUAGES = sorted({case["lang"] for case in CASES})
INVALID, STEP_LIMIT = 65, 124


def check(*options, command):
    return subprocess.run([sys.executable, ROOT / "tests/conformance/check", *map(str, options),
                           "--", *command], capture_output=True, text=True, timeout=5 * PATIENCE)


@pytest.mark.parametrize("language", LANGUAGES)
def test_natively(language):
    result = check("--lang", language, "--all-printed", command=[TAPEDECK, "run"])
    assert result.returncode == 0, result.stdout


def pins_options(board):
    if "gadgets" not in setting(board, "PARTS"):
        yield "--without=gadgets"
    if "boards/no_pins.c" in setting(board, "SOURCES"):
        yield "--all-printed"


@pytest.mark.parametrize("board", BOARDS)
def test_a_sample_and_all_with_pins_on_a_board(board, boot, cable):
    sample = ["--without=pins", "--every", STRIDES[BOARDS.index(board) % len(STRIDES)]]
    with cable(boot(board)) as port:
        for options in (sample, ["--only=pins", *pins_options(board)]):
            result = check(*options, command=[TAPEDECK, "run", "--port", port])
            assert result.returncode == 0, result.stdout


def test_a_wrong_interpreter_fails():
    result = check("--every", 100, command=["true"])
    assert result.returncode == 1 and "want " in result.stdout


@pytest.mark.parametrize("stderr, options, complaint", [
    ("led 1\nwait 0\ncase.8:1:2: error\n", ["--all-printed"], None),
    ("note: why\nwait 0\ncase.8:1:2: error\n", [], None),
    ("wait 0\ncase.8:1:2: error\n", ["--all-printed"], "want the requests"),
    ("wait 0\nled 1\ncase.8:1:2: error\n", [], "want a diagnostic at 1:2"),
    ("led 0\ncase.8:1:2: error\n", [], "want a diagnostic at 1:2"),
    ("case.8:1:23: error\n", [], "want a diagnostic at 1:2")])
def test_requests_and_places_are_checked(stderr, options, complaint, write):
    case = {"name": "made-up", "lang": "8lang", "source": "", "options": {"pins": True},
            "max_steps": 1, "stdin": "", "stdout": "", "stderr": "", "status": 0,
            "diagnostic": True, "requests": "led 1\nwait 0\n", "place": "1:2"}
    result = check("--cases", write("cases.jsonl", json.dumps(case)), *options,
                   command=["sh", "-c", 'printf %s "$0" >&2', stderr])
    assert result.returncode == bool(complaint)
    assert (complaint or "1 passed, 0 failed") in result.stdout


def test_no_case_drives_a_pin_that_an_owner_may_have_wired():
    requests = "".join(case.get("requests", "") for case in ALL_CASES)
    driven = re.findall(r"^(?:pin|tone|pwm) (.*)", requests, re.M)
    assert set(driven) == {"speaker 0", "speaker 0.0"}


def test_a_sample_without_the_quick_paths(boot, cable, tmp_path):
    """These are the engines of PARTS=, with a link, which can give a case its input."""
    image = build_image("microbit", tmp_path, "PARTS=link gadgets", "QUICK=0", "PROGRAMS=")
    with cable(boot("microbit", image=image)) as port:
        for options in (["--without=pins", "--every=7"], ["--only=pins"]):
            result = check(*options, command=[TAPEDECK, "run", "--port", port])
            assert result.returncode == 0, result.stdout


def flags_of(case):
    return " ".join(f"--{name}" + ("" if value is True else f" {value}")
                    for name, value in case["options"].items())


def cases_without_input(folder, cases):
    """Saves each that loads and never reads, since a console would mix its input into its output.
    """
    folder.mkdir()
    for number, case in enumerate(cases):
        path = folder / f"{number}.{case.get('extension', case['lang'])}"
        path.write_bytes(case["source"].encode(case.get("encoding", "utf-8")))
        if (case["status"] == INVALID and case["diagnostic"]) or case["stderr"] or reads_input(
                "--max-steps", case["max_steps"], *flags_of(case).split(), path):
            path.unlink()
        else:
            yield case, path


def pattern_of(case, path):
    fails = case["diagnostic"] or case["status"] == STEP_LIMIT
    shown = as_shown(case["stdout"].encode(), case["status"], case["lang"] == "8lang" and not fails)
    cause = b"" if case["diagnostic"] else b".*step limit"
    return shown + (rb"%s:[\d:]* error: %s.*\n" % (path.name.encode(), cause) if fails else b"")


def test_an_image_with_no_parts(boot, tmp_path):
    """The build checks what it embeds, and does not know of --programs."""
    cases = list(cases_without_input(tmp_path / "cases",
                                     [case for case in CASES if "programs" not in case["options"]]))
    assert len(cases) > 500 and {case["lang"] for case, _ in cases} == set(LANGUAGES)
    board = boot("microbit", image=build_image("microbit", tmp_path, "PARTS=",
                                               f"PROGRAMS={tmp_path / 'cases'}"))
    for case, path in cases:
        board.send(f"run --max-steps {case['max_steps']} {flags_of(case)} {path.name}\r")
        shown = board.until(PROMPT).replace(b"\r\n", b"\n").partition(b"\n")[2]
        assert re.fullmatch(pattern_of(case, path), shown), case["name"]


def depends_on(characters, case):
    """Whether it prints something else without them. A literal that is only printed is no use."""
    if "\0" in case["source"] or not set(characters) & set(case["source"]) - set(case["stdout"]):
        return False
    source = case["source"].translate({ord(character): " " for character in characters})
    return tapedeck("--lang", case["lang"], "--max-steps", case["max_steps"], "-e",
                    source).stdout != case["stdout"].encode()


def telling(cases, language):
    """The most varied case, and one for each instruction that an image may be built without."""
    yield max(cases, key=lambda pair: len(set(pair[0]["source"])))
    engine = "".join(path.read_text() for path in (ROOT / "interp" / language).glob("*.c"))
    for characters in sorted(set(re.findall(r'MAY_HAVE\("(.+?)"\)', engine))):
        yield from itertools.islice((pair for pair in cases if depends_on(characters, pair[0])), 1)


def await_whole(board, pattern):
    while not re.fullmatch(pattern, board.unread.replace(b"\r\n", b"\n")):
        board.fill()


@pytest.mark.parametrize("language", LANGUAGES)
def test_images_of_one_program(language, boot, tmp_path):
    """They have no step limit, and take options only from a #! line."""
    ending = [case for case in CASES if case["lang"] == language and case["stdout"]
              and case["status"] != STEP_LIMIT and not case["options"]]
    cases = list(cases_without_input(tmp_path / "cases", ending))
    for case, path in telling(cases, language):
        board = boot("microbit", image=build_image("microbit", tmp_path, f"SOLO={path}"),
                     wait=False)
        once = pattern_of(case, path)
        await_whole(board, b"\r" + once)
        board.send("\x12")  # a second run shows that the first had no more to say
        await_whole(board, b"\r" + once + once)
        board.close()
