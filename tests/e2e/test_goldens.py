"""Every example gives the host build's output on every board."""
import math

import pytest
from harness import BOARDS, EXAMPLES, ROOT, ending, tapedeck

INPUT = "Ada\n"
LIMIT = 1_000_000


def golden(example, *target):
    return tapedeck("run", "--max-steps", LIMIT, *target, example, stdin=INPUT.encode())


@pytest.mark.parametrize("board", BOARDS)
def test_examples_over_the_link(board, boot, cable):
    with cable(boot(board)) as port:
        for example in EXAMPLES:
            assert ending(golden(example, "--port", port)) == ending(golden(example)), example


def test_embedded_examples_at_the_prompt(any_board):
    for example in EXAMPLES:
        expected = golden(example)
        if expected.returncode == 0 and expected.stdout == tapedeck(
                "run", "--max-steps", LIMIT, example, stdin=b"something else\n").stdout:
            shown = any_board.command(f"run --max-steps {LIMIT} {example.name}")
            assert shown.removesuffix("result: 0 (rejected)\n") == expected.stdout.decode(), example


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
