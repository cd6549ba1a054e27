"""Every example gives the host build's output on every board."""
import math
import re

import pytest
from at_the_console import as_shown, reads_input
from harness import EXAMPLES, PROMPT, ROOT, ending, tapedeck

INPUT = "Ada\n"
LIMIT = 1_000_000


def golden(example, *target):
    return tapedeck("run", "--max-steps", LIMIT, *target, example, stdin=INPUT.encode())


def fault_of(example):
    """An 8lang program's status is its result, so a message is what marks a failure."""
    result = golden(example)
    return result.stderr or (result.returncode if example.suffix != ".8" else 0)


def examples_on(board):
    listed = board.command("ls").split()
    found = [example for example in EXAMPLES if example.name in listed]
    chooses = "DEFAULT_" in (ROOT / "boards" / board.name / "board.mk").read_text()
    assert found == EXAMPLES or (found and chooses)
    return found


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.name)
def test_each_example_ends_well_natively(example):
    assert not fault_of(example)


@pytest.mark.parametrize("name, text", [("fails.3c", ":a:1i+q"), ("spins.8", "|+|"),
                                        ("invalid.stape", "[")])
def test_a_broken_example_would_be_found(write, name, text):
    assert b": error: " in fault_of(write(name, text))


def test_examples_over_the_link(any_board, cable):
    examples = examples_on(any_board)
    with cable(any_board) as port:
        for example in examples:
            assert ending(golden(example, "--port", port)) == ending(golden(example)), example


def test_embedded_examples_at_the_prompt(any_board):
    for example in examples_on(any_board):
        line = f"run --max-steps {LIMIT} {example.name}"
        expected = golden(example)
        if reads_input("--max-steps", LIMIT, example):
            shown = any_board.command(f"{line}\r{INPUT.strip()}\r\x04\rsync")
            shown = shown.replace(INPUT, "", 1)  # the echo
            any_board.until(b"'sync'; try help\r\n" + PROMPT)
        else:
            shown = any_board.command(line)
        assert re.fullmatch(as_shown(expected.stdout, expected.returncode, example.suffix == ".8"),
                            shown.encode()), example


PRIMES = [n for n in range(2, 100) if all(n % d for d in range(2, n))]


@pytest.mark.parametrize("name, output", [
    *((f"hello.{extension}", "Hello, world!\n") for extension in ("8trk", "3c", "stape", "8")),
    ("hello.tapes", "HELLO, WORLD!\n"),
    ("greet.3c", "What is your name?\nHello, Ada!\n"),
    ("greet.stape", "What is your name?\nHello, Ada\n"),
    ("greet.tapes", "HI, ADA\n"),
    ("echo.8", INPUT),
    ("factorial.3c", f"{math.factorial(100)}\n"),
    ("factorials.stape", "".join(f"{n}! = {math.factorial(n)}\n" for n in range(1, 26))),
    ("square.stape", f"{int('1' * 21) ** 2}\n"),
    ("primes.tapes", "".join(f"{n:02}\n" for n in PRIMES)),
], ids=lambda value: value[:16])
def test_the_goldens_are_right(name, output):
    assert ending(golden(ROOT / "programs" / name)) == (0, output.encode(), b"")
