"""Seeded comparisons: with Python's numbers, and between the host and the Cortex-M0."""
import math
import random
import struct

import pytest
from harness import tapedeck

TARGETS = pytest.mark.parametrize("target", [[], ["--board", "pc"], ["--board", "netduinoplus2"]],
                                  ids=["native", "pc", "cortex-m4"])


def integer(n):
    return f">:{n}:|i"


def double(x):
    """Builds x exactly, from an integer and powers of two."""
    top, bottom = x.as_integer_ratio()
    root = 1 << (bottom.bit_length() - 1) // 2
    return integer(top) + integer(root) + "&*" + integer(bottom // root) + "&*"


def check_3c(target, write, cases):
    source = "".join(code + "./V\n" for code, _ in cases) + "q"
    result = tapedeck("run", *target, write("cases.3c", source))
    assert result.stderr == b""
    assert result.stdout.decode().splitlines() == [repr(value) for _, value in cases]


def random_integer(generator):
    digits = generator.choice([1, 4, 8, 9, 17, 18, 19, 27, 40, 60])
    size = generator.choice([generator.randrange(10**digits), 10**digits - generator.randrange(2),
                             2**generator.randrange(200) + generator.randrange(-1, 2)])
    return size * generator.choice([1, -1])


@TARGETS
def test_integers_agree_with_python(target, write):
    generator = random.Random(1)
    cases = []
    for _ in range(60 if target else 600):
        a, b = random_integer(generator), random_integer(generator)
        cases += [(integer(a) + integer(b) + "+", a + b), (integer(a) + integer(b) + "*", a * b),
                  (integer(a) + integer(a + 1) + "-+", -1), (integer(a) + ":1i&*", float(a) + 0.0),
                  (integer(b) + "a", int.from_bytes(str(b).encode(), "big"))]
    check_3c(target, write, cases)


@TARGETS
def test_doubles_print_as_python_does(target, write):
    generator = random.Random(2)
    few = bool(target)
    values = [5e-324, 2.2250738585072014e-308, 1.7976931348623157e308, 1e22, 1e23, 9.5e15, 1e16,
              0.0001, 0.00009, 0.1 + 0.2, 2.0**53 + 2, 2.0**-44, 5e-310, 123456.789]
    values += [2.0**power for power in range(-1074, 1024, 97 if few else 1)]
    values += [float(f"1e{power}") for power in range(-323, 309, 41 if few else 1)]
    values += [struct.unpack("d", generator.randbytes(8))[0] for _ in range(30 if few else 2000)]
    values += [generator.randrange(10**6) / 8**generator.randrange(9) for _ in range(20)]
    values += [generator.uniform(1, 10) * 10.0**generator.randrange(-25, 25)
               for _ in range(30 if few else 2000)]
    values += [round(generator.uniform(0, 999), generator.randrange(7)) for _ in range(40)]
    values = [x for x in values if math.isfinite(x) and x != 0]
    check_3c(target, write, [(double(x), x) for x in values])
    check_3c(target, write, [(double(x) + "i", int(x)) for x in values])


@TARGETS
def test_an_integer_becomes_the_nearest_double(target, write):
    halfway = [(2**53 + odd << shift) + nudge for odd in (1, 3) for nudge in (-1, 0, 1)
               for shift in (1, 7, 10, 11, 64, 300, 970)]
    check_3c(target, write, [(integer(n) + ":1i&*", float(n)) for n in halfway])


def test_doubles_that_share_a_box_stay_apart(write):
    check_3c([], write, [(":4i&d+", 0.5), (":4i&d*", 0.0625), (":4i&d:2i&+/", 0.25),
                         (":4i&,:2i&:3=*/:3=", 0.25), (":4i&,:2i&:4=+", 0.75)])


def test_strings_that_share_memory_stay_apart(write):
    generator = random.Random(3)
    slots, code, expected = ["a" * 70] * 3, ">:70:|i:a*:1c:2c:3c/", []
    for _ in range(400):
        source, target, letter = generator.randrange(3), generator.randrange(3), chr(
            generator.randrange(0x3B1, 0x3C9))
        at_end = generator.randrange(2)
        code += f":{letter}:{source + 1}=" if at_end else f":{source + 1}=:{letter}"
        code += f"+:{target + 1}c/:{generator.randrange(3) + 1}=./"
        slots[target] = slots[source] + letter if at_end else letter + slots[source]
        expected.append(slots[int(code[-4]) - 1])
    result = tapedeck("run", write("a.3c", code + "q\n,r\n,r\n,r"))
    assert result.stdout.decode().splitlines() == expected


@TARGETS
def test_a_string_that_is_loaded_again_is_as_it_was_written(target, write):
    long = "x" * 40
    source = f":0iV\n>:{long}:|:a+./>:{long}:|:b+:c+./>:12:|i:1i+./:1J"
    result = tapedeck("run", *target, "--max-steps", 999, write("a.3c", source))
    assert result.stdout.decode().splitlines()[:12] == ["a" + long, "cb" + long, "13"] * 4


@TARGETS
def test_8track_runs_the_digit_that_it_has_just_written(target, write):
    """Each lap stores the next digit over the 0 of the line below, which then prints it."""
    source = ">48.#\n     >1.+~]3.  #\n" + " " * 11 + ">0.d^"
    result = tapedeck("run", *target, "--max-steps", 500, write("a.8trk", source))
    assert result.stdout == b"123456789"


PIECES = {
    "8trk": (">3.>4.",
             '>7. >120. ~ ~ + * - % = ! d D , |2. ]3. # \\ / "ab"'.split() + ["\n", "  "]),
    "3c": (":1i:2i", ":7i :a d d* + * - & / . , :0= :0J _ >:123456789:|i a i".split() + ["V\n"]),
    "stape": ("", "C X V O Q + * # M % @ & ~ H F L < > { = I J : 3 [-12] [CO}] [[é]C_]".split()),
    "tapes": ("", "> < >3 <z ^ v + - * / % [ ] o i 7".split() + ["#\n"]),
    "8": (" \\____/\n", list("  ++-/\\|_#<>^v.,") + ["|\n|"]),
}


@pytest.mark.parametrize("extension", PIECES)
def test_random_programs_run_alike_on_the_cortex_m0(boot, cable, write, extension):
    generator = random.Random(extension)
    start, pieces = PIECES[extension]
    compared = 0
    with cable(boot("microbit")) as port:
        for _ in range(40):
            source = start + "".join(generator.choices(pieces, k=30))
            program = write(f"a.{extension}", source)
            options = ["run", "--stats", "--max-steps", 400, program]
            board = tapedeck(*options, "--port", port, stdin="12\nλ\n".encode())
            if b"out of memory" in board.stderr:
                continue
            native = tapedeck(*options, stdin="12\nλ\n".encode())
            assert (board.returncode, board.stdout, board.stderr.splitlines()[:-1]) == (
                native.returncode, native.stdout, native.stderr.splitlines()[:-1]), source
            compared += 1
    assert compared >= 30
